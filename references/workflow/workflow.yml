# Runs a plan with Elves, one wave of batches in each run of the workflow. All state is on the remote.
name: Elves

on:
  workflow_dispatch:
    inputs:
      plan:
        description: The plan's path in the repository. A branch that has a run needs none
        type: string
      branch:
        description: The run's branch. Name one that has a run to carry it on
        type: string
      until:
        description: The deadline, such as 8h or 07:30 (UTC)
        type: string
      parallel:
        description: How many batches may run at once
        type: string
        default: "4"
      revise:
        description: Reopen the branch's finished run, and deal with the review of its pull request
        type: boolean
        default: false
      request:
        description: To revise, what you want changed, or your answer for a blocked batch
        type: string
      batch:
        description: To revise, the blocked batch to try again
        type: string
      drop:
        description: To revise, the batch to take out
        type: string

permissions: {}

concurrency:
  group: elves-${{ inputs.plan || inputs.branch }}

env:
  PLAN: ${{ inputs.plan }}
  PARALLEL: ${{ inputs.parallel }}
  AGENT_COMMAND: ${{ vars.ELVES_AGENT_COMMAND }}
  # A job saves its work after this long, well before GitHub ends it.
  JOB_MINUTES: "300"
  GIT_AUTHOR_NAME: github-actions[bot]
  GIT_AUTHOR_EMAIL: 41898282+github-actions[bot]@users.noreply.github.com
  GIT_COMMITTER_NAME: github-actions[bot]
  GIT_COMMITTER_EMAIL: 41898282+github-actions[bot]@users.noreply.github.com

jobs:
  open:
    runs-on: ubuntu-latest
    timeout-minutes: 355
    permissions:
      contents: write
      pull-requests: write
      issues: write
      actions: read
      checks: read
      statuses: read
    outputs:
      branch: ${{ steps.elves.outputs.branch }}
      wave: ${{ steps.elves.outputs.wave }}
      more: ${{ steps.elves.outputs.more }}
    steps:
      # {{setup}}
      - name: Start, resume or revise the run, and open a wave
        id: elves
        env:
          BRANCH: ${{ inputs.branch }}
          UNTIL: ${{ inputs.until }}
          REVISE: ${{ inputs.revise }}
          REQUEST: ${{ inputs.request }}
          RETRY: ${{ inputs.batch }}
          DROP: ${{ inputs.drop }}
          GH_TOKEN: ${{ secrets.ELVES_TOKEN || github.token }}
          ELVES_CHECKS_TOKEN: ${{ github.token }}
          # {{secrets}}
        run: |
          set -- ${PLAN:+"./$PLAN"}
          if [ "$REVISE" = true ] || [ -n "$REQUEST$RETRY$DROP" ]; then
            set -- --revise ${RETRY:+--batch="$RETRY"} ${DROP:+--drop="$DROP"} ${REQUEST:+-- "$REQUEST"}
          fi
          {{elves}}
            --job open --parallel="$PARALLEL" ${BRANCH:+--branch="$BRANCH"} ${UNTIL:+--until="$UNTIL"} "$@"

  lane:
    needs: open
    if: needs.open.outputs.wave != '[]'
    runs-on: ubuntu-latest
    timeout-minutes: 355
    permissions:
      contents: write
    strategy:
      fail-fast: false
      matrix:
        batch: ${{ fromJSON(needs.open.outputs.wave) }}
    steps:
      # {{setup}}
      - name: Do and prove one batch
        env:
          BRANCH: ${{ needs.open.outputs.branch }}
          BATCH: ${{ matrix.batch }}
          # {{secrets}}
        run: |
          {{elves}}
            --job lane --branch="$BRANCH" --batch="$BATCH" ${PLAN:+"./$PLAN"}

  join:
    needs: [open, lane]
    if: ${{ !cancelled() && needs.open.outputs.more == 'true' }}
    runs-on: ubuntu-latest
    timeout-minutes: 355
    permissions:
      contents: write
      pull-requests: write
      issues: write
      actions: read
      checks: read
      statuses: read
    outputs:
      more: ${{ steps.elves.outputs.more }}
    steps:
      # {{setup}}
      - name: Join the wave, and finish the run if nothing is left
        id: elves
        env:
          BRANCH: ${{ needs.open.outputs.branch }}
          GH_TOKEN: ${{ secrets.ELVES_TOKEN || github.token }}
          ELVES_CHECKS_TOKEN: ${{ github.token }}
          # {{secrets}}
        run: |
          {{elves}}
            --job join --branch="$BRANCH" ${PLAN:+"./$PLAN"}

  again:
    needs: [open, join]
    if: ${{ !cancelled() && needs.join.outputs.more == 'true' }}
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      actions: write
    steps:
      - name: Dispatch the next wave
        env:
          BRANCH: ${{ needs.open.outputs.branch }}
          GH_TOKEN: ${{ github.token }}
        run: >-
          gh workflow run elves.yml --repo "$GITHUB_REPOSITORY" --ref "$GITHUB_REF_NAME"
          --raw-field "plan=$PLAN" --raw-field "branch=$BRANCH" --raw-field "parallel=$PARALLEL"
