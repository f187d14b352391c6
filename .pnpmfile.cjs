// The condition `knotwork-source` points into src/, which is not published.
const withoutSource = (key, value) => (key === "knotwork-source" ? undefined : value);

module.exports = {
  hooks: {
    beforePacking: ({ scripts, devDependencies, ...manifest }) => JSON.parse(JSON.stringify(manifest, withoutSource)),
  },
};
