packages:
  - packages/*
  - apps/*
  - examples
onlyBuiltDependencies:
  - esbuild
  - node
# Its binaries come as packages of their own.
ignoredBuiltDependencies:
  - koffi
peerDependencyRules:
  allowedVersions:
    # The source is checked against the oldest Node that we support.
    "@types/node": "20"
