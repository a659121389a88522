export const WORKGROUP_SIZE = 64;

/** The head of every kernel's entry point. `id.x` is the thread. */
export const MAIN = `@compute @workgroup_size(${WORKGROUP_SIZE}) fn main(@builtin(global_invocation_id) id: vec3u)`;
