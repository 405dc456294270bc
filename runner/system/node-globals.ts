// Tests remove or stub these to play a browser. The build points the runner's own uses of them here.
import { Buffer as NodeBuffer } from 'node:buffer';
import { URL as NodeUrl } from 'node:url';

export const Buffer: typeof NodeBuffer = NodeBuffer;
export const URL: typeof NodeUrl = NodeUrl;
