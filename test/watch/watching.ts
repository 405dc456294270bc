import { finished, type Project } from '../support/project.ts';

const WAITING = /Waiting for changes\..*\n/g;

/** `tmock watch` on a project, through pipes. */
export class Watching {
  readonly child;
  readonly ended;
  #unread = '';
  #check = () => {};

  constructor(project: Project, args = ['watch']) {
    this.child = project.start([...args, '--workers', '1']);
    this.ended = finished(this.child);
    for (const stream of [this.child.stdout, this.child.stderr])
      stream.on('data', (text) => {
        this.#unread += text;
        this.#check();
      });
  }

  /** All that was printed since the last call, up to the first rest that follows `wanted`. */
  rest(wanted: RegExp | string = ''): Promise<string> {
    return new Promise((resolve, reject) => {
      this.#check = () => {
        const at = typeof wanted === 'string' ? this.#unread.indexOf(wanted) : this.#unread.search(wanted);
        WAITING.lastIndex = at;
        if (at < 0 || !WAITING.test(this.#unread)) return;
        resolve(this.#unread.slice(0, WAITING.lastIndex));
        this.#unread = this.#unread.slice(WAITING.lastIndex);
        this.#check = () => {};
      };
      this.#check();
      this.ended.then(({ code }) => reject(new Error(`watch ended with ${code}:\n${this.#unread}`)));
    });
  }

  press(keys: string) {
    this.child.stdin.write(keys);
    return this.rest();
  }

  async quit() {
    this.child.stdin.write('q');
    return (await this.ended).code;
  }
}

/** The tests that ran, in order. Each is written with `testFile`. */
export function ran(output: string): string[] {
  return [...output.matchAll(/ran<(\w+)>/g)].map(([, name]) => name);
}

export function testFile(name: string, head = '', body = '') {
  return `import assert from 'node:assert';
import { test } from 'tmock';
${head}
test('${name}', async () => {
  console.log('ran' + '<${name}>');
  ${body}
});
`;
}
