/** The entry under `key`, made first if there is none. */
export function remembered<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = store.get(key);
  if (value === undefined) {
    value = make();
    store.set(key, value);
  }
  return value;
}

/** A store of values by name that lives as long as their owner. */
export function storeByOwner<V>(): (owner: object, name: string, make: () => V) => V {
  const owners = new WeakMap<object, Map<string, V>>();
  return (owner, name, make) =>
    remembered(
      remembered(owners, owner, () => new Map<string, V>()),
      name,
      make,
    );
}

export { range } from "@knotwork/geometry/internal";
