export function isProtocolFlag(word: string): boolean {
  return /^--g(?:test|mock)[_-]/.test(word);
}

/** Whether GoogleTest's flags, or its or Bazel's variables, have a say in this run. */
export function usesGtestProtocol(args: readonly string[], env: NodeJS.ProcessEnv): boolean {
  const isProtocolVariable = (name: string): boolean => /^(?:GTEST_|TEST_|TESTBRIDGE_|XML_OUTPUT_FILE$)/.test(name);
  return args.some(isProtocolFlag) || Object.keys(env).some(isProtocolVariable);
}
