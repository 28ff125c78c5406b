/// Output for people. It has no effect on chain state.
module std::debug;

public native fun print<T>(x: &T);

public native fun print_stack_trace();
