/** The descriptor that reading `object[key]` finds, on the object or a prototype. */
export function findProperty(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (let holder: object | null = object; holder; holder = Object.getPrototypeOf(holder)) {
    const descriptor = Object.getOwnPropertyDescriptor(holder, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** Gives the object this value or accessor. The result puts back exactly what was there, or that nothing was. */
export function replaceProperty(object: object, key: PropertyKey, replacement: PropertyDescriptor): () => void {
  const own = Object.getOwnPropertyDescriptor(object, key);
  const attributes = { configurable: own?.configurable ?? true, enumerable: own?.enumerable ?? false };
  Object.defineProperty(object, key, {
    ...attributes,
    ...('value' in replacement && { writable: true }),
    ...replacement,
  });
  return () => void (own ? Object.defineProperty(object, key, own) : Reflect.deleteProperty(object, key));
}
