# Runs a plan with Elves, one wave of batches in each run of the workflow. All state is on the run's branches.
name: Elves

on:
  workflow_dispatch:
    inputs:
      plan:
        description: The plan's path in the repository
        type: string
        required: true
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

permissions: {}

concurrency:
  group: elves-${{ inputs.plan }}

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
      checks: read
      statuses: read
    outputs:
      branch: ${{ steps.elves.outputs.branch }}
      wave: ${{ steps.elves.outputs.wave }}
      more: ${{ steps.elves.outputs.more }}
    steps:
      # {{setup}}
      - name: Start or resume the run, and open a wave
        id: elves
        env:
          BRANCH: ${{ inputs.branch }}
          UNTIL: ${{ inputs.until }}
          GH_TOKEN: ${{ secrets.ELVES_TOKEN || github.token }}
          # {{secrets}}
        run: >-
          {{elves}} --job open --parallel="$PARALLEL"
          ${BRANCH:+--branch="$BRANCH"} ${UNTIL:+--until="$UNTIL"}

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
        run: >-
          {{elves}} --job lane --branch="$BRANCH" --batch="$BATCH"

  join:
    needs: [open, lane]
    if: ${{ !cancelled() && needs.open.outputs.more == 'true' }}
    runs-on: ubuntu-latest
    timeout-minutes: 355
    permissions:
      contents: write
      pull-requests: write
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
          # {{secrets}}
        run: >-
          {{elves}} --job join --branch="$BRANCH"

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
