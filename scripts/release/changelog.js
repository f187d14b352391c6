// How changesets writes a changelog. All packages share one version, so a list of updated dependencies would say nothing.
export default {
  getReleaseLine: async ({ summary }) => `- ${summary.trim().replaceAll("\n", "\n  ")}`,
  getDependencyReleaseLine: async () => "",
};
