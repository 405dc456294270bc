const LEADING_COMMENTS = /^(?:\s*(?:\/\/.*|#!.*|\/\*[\s\S]*?\*\/))*/;

/** What a `// @tmock isolate=…` comment above a file's code asks for. Throws if it makes no sense. */
export function isolationAskedBy(source: string): 'thread' | 'process' | undefined {
  if (!source.includes('@tmock')) return undefined;
  const directive = /^[ \t]*(?:\/\/|\/?\*+)[ \t]*@tmock\b([^\r\n*]*)/m
    .exec(LEADING_COMMENTS.exec(source)?.[0] ?? '')?.[1]
    ?.trim();
  if (directive === undefined) return undefined;
  const isolation = /^isolate\s*=\s*(thread|process)$/.exec(directive)?.[1];
  if (isolation) return isolation as 'thread' | 'process';
  throw new Error(`"@tmock ${directive}" is not understood. Write "// @tmock isolate=process".`);
}
