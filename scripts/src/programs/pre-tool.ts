// The host runs this before every tool call.
export {};
