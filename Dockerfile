FROM node:24-slim AS build
WORKDIR /build
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:24-slim
ENV NODE_ENV=production SUI_MOCK_NODE_HOST=0.0.0.0
WORKDIR /app
COPY --from=build /build/package.json /build/LICENSE /build/fixture.schema.json ./
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/dist dist
COPY --from=build /build/generated generated
COPY --from=build /build/framework framework
COPY --from=build /build/openrpc openrpc
# A volume mounted here takes this owner, so --data-dir /data works without root.
RUN mkdir /data && chown node:node /data
USER node
EXPOSE 9000 9123 9125
HEALTHCHECK --interval=2s --timeout=5s --start-period=60s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.SUI_MOCK_NODE_PORT || 9000}/health`).then((reply) => process.exit(reply.ok ? 0 : 1), () => process.exit(1))"]
# No shell in between, so SIGTERM reaches the node.
ENTRYPOINT ["node", "/app/dist/cli.js"]
