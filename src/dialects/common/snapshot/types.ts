/** A plug-in of pretty-format, in either of its two forms. */
export type Serializer = { test(value: unknown): boolean } & (
  | {
      serialize(
        value: never,
        config: SerializerConfig,
        indentation: string,
        depth: number,
        refs: unknown[],
        printer: (value: unknown, config: SerializerConfig, indent: string, depth: number, refs: unknown[]) => string,
      ): string;
    }
  | { print(value: unknown, print: (value: unknown) => string, indent: (text: string) => string): string }
);

export interface SerializerConfig {
  indent: string;
  maxDepth: number;
  min: boolean;
  spacingInner: string;
  spacingOuter: string;
}
