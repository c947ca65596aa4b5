# Run before a build by npm. For "npm install -g GIT_URL", npm links the package to a clone that it then deletes, and reports success:
# https://github.com/npm/cli/issues/6984
if [ -n "${_PACOTE_NO_PREPARE_:-}" ] && [ "${npm_config_global:-}" = true ]; then
  # shellcheck disable=SC2016
  echo 'npm cannot install a git URL globally. Make a tarball of it first: npm install -g "$(npm pack -s GIT_URL)"' >&2
  exit 1
fi
