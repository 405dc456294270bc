/** A string becomes a text node, so users' text is never markup. What is empty or absent is left out. */
type Child = Node | string | false | undefined;

export type Children = (Child | readonly Child[])[];

export function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Children
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

export function button(className: string, onClick: () => void, ...children: Children): HTMLButtonElement {
  const node = make('button', className, ...children);
  node.type = 'button';
  node.onclick = onClick;
  return node;
}

/** Fills a section of the side, which shows only if it has something. */
export function drawSection(id: string, children: readonly Node[]): void {
  byId(id).hidden = children.length === 0;
  for (const child of children) byId(id).append(child);
}
