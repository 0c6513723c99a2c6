packages:
  - packages/*
  - tools/*

# `pnpm start` and `pnpm test` install first, so both work in a bare clone.
verifyDepsBeforeRun: install
# Any pnpm 10 will do: do not download the exact one that turbo wants named in package.json.
managePackageManagerVersions: false
updateNotifier: false
# Its binary comes as an optional dependency, so no install script has to run.
ignoredBuiltDependencies:
  - esbuild
