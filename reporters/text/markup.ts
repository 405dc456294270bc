import { escapeCharacter, plainText } from './printable.ts';

export type Attributes = Record<string, string | number | undefined>;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\r': '&#13;',
  '\t': '&#9;',
};

/** XML 1.0 cannot hold these, not even as references. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: this pattern exists to find them
const ILLEGAL = /[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/gu;

/** The text that an XML parser will give back. */
export function legalText(text: string): string {
  return text.replace(ILLEGAL, escapeCharacter);
}

/** Text on one line, fit for an attribute or an element of XML and HTML. */
export function escapeMarkup(text: string): string {
  return legalText(text).replace(/[&<>"\n\r\t]/g, (character) => ENTITIES[character] as string);
}

function openTag(name: string, attributes: Attributes): string {
  let tag = `<${name}`;
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) tag += ` ${key}="${escapeMarkup(String(value))}"`;
  return tag;
}

/** An element that holds other elements, each on a line of its own. */
export function element(depth: number, name: string, attributes: Attributes, children: string[] = []): string {
  const margin = '  '.repeat(depth);
  const inner = children.join('');
  return `${margin}${openTag(name, attributes)}${inner ? `>\n${inner}${margin}</${name}>` : '/>'}\n`;
}

/** An element that holds free text, such as what a test printed. */
export function textElement(depth: number, name: string, attributes: Attributes, text: string): string {
  const escaped = legalText(plainText(text)).replace(/[&<>]/g, (character) => ENTITIES[character] as string);
  return `${'  '.repeat(depth)}${openTag(name, attributes)}>${escaped}</${name}>\n`;
}

export function propertiesElement(depth: number, properties: Iterable<[string, string]> = []): string {
  const children = Array.from(properties, ([name, value]) => element(depth + 1, 'property', { name, value }));
  return children.length > 0 ? element(depth, 'properties', {}, children) : '';
}
