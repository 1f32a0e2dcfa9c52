import { types } from 'node:util';
import { Node } from 'slimdom';

/** Saves the content of every object that `root` reaches, and returns a function that restores it all in place. */
export function snapshot(root: object): () => void {
  const steps: (() => void)[] = [];
  const objects = new Set<object>([root]);
  const reach = (values: Iterable<unknown>): void => {
    // DOM nodes are left out, because scripts cannot change a tree.
    for (const value of values) if (Object(value) === value && !(value instanceof Node)) objects.add(value as object);
  };
  for (const object of objects) {
    const properties = Object.getOwnPropertyDescriptors(object);
    reach(Object.values(properties).map((property) => property.value));
    steps.push(() => {
      for (const key of Object.keys(object)) if (!Object.hasOwn(properties, key)) Reflect.deleteProperty(object, key);
      for (const [key, property] of Object.entries(properties))
        if (property.writable) Reflect.set(object, key, property.value);
    });
    if (types.isDate(object)) {
      const time = object.getTime();
      steps.push(() => object.setTime(time));
    } else if (types.isMap(object) || types.isSet(object)) {
      const entries = [...object.entries()] as [unknown, unknown][];
      reach(entries.flat());
      steps.push(() => {
        object.clear();
        for (const [key, value] of entries)
          types.isMap(object) ? (object as Map<unknown, unknown>).set(key, value) : object.add(key);
      });
    }
  }
  return () => {
    for (const step of steps) step();
  };
}
