/** Where a reporter writes, and what it may assume about the reader. */
export interface Terminal {
  write(text: string): void;
  color: boolean;
  /** Someone is watching, and the cursor can be moved. */
  interactive: boolean;
  columns: number;
  /** Off with `--gtest_print_time=0`. */
  printTime: boolean;
  /** `--gtest_brief`. */
  brief: boolean;
  /** `--silent`: show only what failed tests print. */
  silent?: boolean;
  env: NodeJS.ProcessEnv;
  cwd: string;
}
