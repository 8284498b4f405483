# Codex's sandbox needs user namespaces, which AppArmor denies on GitHub's Ubuntu. A runner of your own is left as it is.
- name: Let the agent's sandbox start
  if: vars.ELVES_AGENT_COMMAND == ''
  run: |
    if [ "$RUNNER_ENVIRONMENT" = github-hosted ]; then
      sudo sysctl --ignore --write kernel.unprivileged_userns_clone=1 kernel.apparmor_restrict_unprivileged_userns=0
    fi
