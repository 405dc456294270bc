// scripts/build-compat.mjs supplies these modules. Each is evaluated only for a project on that major version.
declare module 'fresh:vitest-spy-2' {
  export function evaluate(): unknown;
}
declare module 'fresh:vitest-spy-3' {
  export function evaluate(): unknown;
}
declare module 'fresh:vitest-spy-5' {
  export function evaluate(): unknown;
}
declare module 'fresh:vitest-utils-5/display' {
  export function evaluate(): {
    format(args: unknown[], options: { truncate: number }): string;
    inspect(value: unknown, options: { truncate: number }): string;
    truncateString(text: string, length: number): string;
  };
}
