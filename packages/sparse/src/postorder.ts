/** The nodes of a forest, each after its children and with no gaps within a subtree. A root has a negative parent. */
export function postorder(parents: Int32Array): Int32Array {
  const size = parents.length;
  const firstChild = new Int32Array(size + 1).fill(-1);
  const nextSibling = new Int32Array(size);
  const parentOf = (node: number): number => (parents[node] < 0 ? size : parents[node]);
  for (let node = size - 1; node >= 0; node--) {
    nextSibling[node] = firstChild[parentOf(node)];
    firstChild[parentOf(node)] = node;
  }
  const order = new Int32Array(size);
  for (let node = size, count = 0; count < size; ) {
    const child = firstChild[node];
    if (child >= 0) firstChild[node] = nextSibling[child];
    else order[count++] = node;
    node = child >= 0 ? child : parentOf(node);
  }
  return order;
}
