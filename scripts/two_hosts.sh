#!/usr/bin/env bash
# A real --cluster run on three hosts: this one, and two that it reaches by ssh.
#
# The hosts are network namespaces. They, their sshd and all else that this starts live in private
# network, mount and process namespaces, which vanish when it ends. Your ssh settings are not read.
#
# Usage, as root on Linux with openssh-server and iproute2:  scripts/two_hosts.sh [PYTHON]
set -euo pipefail

python=$(realpath --no-symlinks "$(command -v "${1:-$(dirname "$0")/../.venv/bin/python}")")
if [[ $$ != 1 ]]; then
    exec unshare --net --mount --pid --mount-proc --kill-child bash "$0" "$python"
fi

hosts=(192.0.2.2 192.0.2.3)
work=/run/two-hosts
mount -t tmpfs -o mode=755 tmpfs /run
mkdir -p /run/sshd "$work/bin"
cd "$work"

prepare_ssh() {
    ssh-keygen -q -t ed25519 -N '' -f host_key
    ssh-keygen -q -t ed25519 -N '' -f user_key
    echo "* $(cat host_key.pub)" >known_hosts
    cat >sshd_config <<END
HostKey $work/host_key
AuthorizedKeysFile $work/user_key.pub
PasswordAuthentication no
PermitUserRC no
UsePAM yes
PidFile none
END
    cat >bin/ssh <<END
#!/bin/sh
exec $(command -v ssh) -F none -i $work/user_key -oIdentitiesOnly=yes -oIdentityAgent=none \\
    -oUserKnownHostsFile=$work/known_hosts -oUpdateHostKeys=no "\$@"
END
    chmod +x bin/ssh
}

prepare_network() {
    ip link set lo up
    ip link add lan up type bridge
    ip address add 192.0.2.1/24 dev lan
    for host in "${hosts[@]}"; do
        ip netns add "$host"
        ip link add "to-$host" up master lan type veth peer eth0 netns "$host"
        ip -n "$host" address add "$host/24" dev eth0
        ip -n "$host" link set eth0 up
        ip -n "$host" link set lo up
        ip netns exec "$host" /usr/sbin/sshd -f "$work/sshd_config"
        echo "$host 1" >>hostfile
    done
}

prepare_ssh
prepare_network
"$python" -m deap_vega.main generate 100 project.json >/dev/null
solve=("$python" -m deap_vega.main project.json --json --algorithm tuned --objective makespan
    --islands 3 --generations 100)
"${solve[@]}" >local.json
PATH="$work/bin:$PATH" "${solve[@]}" --cluster hostfile >cluster.json

# A host that only reports for duty sends a few kB. Each epoch that it runs sends back an island.
for host in "${hosts[@]}"; do
    sent=$(ip netns exec "$host" cat /sys/class/net/eth0/statistics/tx_bytes)
    echo "$host sent back $((sent / 1000)) kB"
    ((sent > 100000)) || { echo "$host did no work" >&2; exit 1; }
done

"$python" - <<'END'
import json

local, cluster = (json.load(open(f"{name}.json")) for name in ("local", "cluster"))
workers = cluster["parameters"]["workers"]
print(f"{workers} workers, {cluster['schedules']:,} schedules, makespan {cluster['makespan']}")
assert workers == 3, "a host did not come up"
assert cluster["activities"] == local["activities"], "the schedule differs from the local one"
print("The schedule is the same as on one machine.")
END
