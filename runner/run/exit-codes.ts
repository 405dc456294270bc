export const EXIT = { passed: 0, failed: 1, wrongUse: 2, SIGINT: 130, SIGTERM: 143 } as const;
