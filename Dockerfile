FROM node:24-slim AS build
WORKDIR /build
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts
# An idle node writes V8's code cache for this version of Node, which a container's user could not.
RUN timeout 5 node dist/cli.js --port 0 > /dev/null || true

FROM node:24-slim
RUN apt-get update && apt-get install --yes --no-install-recommends ca-certificates git && rm -rf /var/lib/apt/lists
ENV NODE_ENV=production SUI_MOCK_NODE_HOST=0.0.0.0
WORKDIR /app
COPY --from=build /build/package.json /build/LICENSE /build/fixture.schema.json ./
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/dist dist
COPY --from=build /build/generated generated
COPY --from=build /build/framework framework
COPY --from=build /build/openrpc openrpc
COPY docker docker
RUN mkdir -p /usr/local/bin && ln -s /app/docker/sui /usr/local/bin/sui
# A volume mounted here takes this owner, so --data-dir /data works without root.
RUN mkdir -m 775 /data && chown node:node /data
# `docker exec` needs root, as in mysten/sui-tools. The entry point runs our own commands as node.
USER root:node
EXPOSE 9000 9123 9125
HEALTHCHECK --interval=2s --timeout=5s --start-period=60s CMD ["/app/docker/healthcheck"]
ENTRYPOINT ["/app/docker/entrypoint"]
