packages:
  - packages/*
  - apps/*
  - examples
onlyBuiltDependencies:
  - esbuild
  - node
peerDependencyRules:
  allowedVersions:
    # The source is checked against the oldest Node that we support.
    "@types/node": "20"
