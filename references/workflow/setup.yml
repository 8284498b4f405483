- uses: actions/checkout@v7
  with:
    fetch-depth: 0
    token: ${{ secrets.ELVES_TOKEN || github.token }}
- uses: actions/setup-node@v7
  with:
    node-version: 22
    package-manager-cache: false
# Set up here whatever else the project's gates need.
- name: Put Elves out of the branch's reach
  run: cp -R .github/elves "$RUNNER_TEMP/elves"
- name: Install the agent
  if: vars.ELVES_AGENT_COMMAND == ''
  run: npm install --global {{package}}
