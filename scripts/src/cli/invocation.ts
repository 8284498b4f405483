/** The command that this process is running, such as "gates run". */
export const invocation: { name?: string } = {};
