#!/bin/sh
# A command bench. The suite runs `bench.sh ACTION [ARG...]` in the profile's folder.
# `rig` stands for your lab's own tools, such as a relay board's command or ssh: replace each use.
# Exit 0 once the action is applied. Do not wait for the device to boot.
set -eu

action=$1
shift
case $action in
restore)
    rig load-baseline
    rig power-cycle
    ;;
reset)
    rig press-reset
    ;;
power-cycle)
    rig power-cycle
    ;;
safety-fault)
    rig open-safety-relay
    ;;
state)
    # The last line printed must be a state of F_EST_EfeS, such as WAITING_FOR_DATA_UPDATE.
    rig show-state
    ;;
fingerprint)
    # The last line printed must change if and only if the data that the item runs changes.
    rig checksum "$1"
    ;;
log)
    rig new-log-lines
    ;;
set-timers)
    # Each argument is NAME=SECONDS. Exit 3 means that the device refused a value, and nothing else.
    # This rig says so with 65.
    status=0
    rig configure "$@" || status=$?
    case $status in
    0) ;;
    65) exit 3 ;;
    *) exit 1 ;;
    esac
    ;;
*)
    echo "bench.sh has no action $action" >&2
    exit 2
    ;;
esac
