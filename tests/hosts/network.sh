# shellcheck shell=bash disable=SC2154 # dir is from common.sh
# Hosts made of namespaces. None has a name, so none can clash with another run's, or outlive its processes.

# isolate COMMAND...: runs the script again as the first process of new PID, mount and network namespaces, and returns
# only there. When that process ends, the kernel kills all others, and the hosts, links and files go with them.
isolate() {
    local tool status=0 namespaces=(unshare --net --uts --pid --mount-proc --kill-child)
    if [[ $$ == 1 && -n ${CHROMAWALK_TEST_IS_ISOLATED:-} ]]; then
        mount -t tmpfs shared "$dir"
        cd "$dir" || exit
        return
    fi
    for tool in ip unshare nsenter setpriv pgrep; do
        command -v "$tool" >/dev/null || skip "$tool is missing (install iproute2 util-linux procps)"
    done
    "${namespaces[@]}" sh -ec 'mount -t tmpfs probe .; ip link add name br0 type bridge; ip link add type veth' ||
        skip "namespaces with a bridge cannot be made here (that needs root)"
    # In the background, so that a signal ends this shell at once, which in turn kills the child.
    CHROMAWALK_TEST_IS_ISOLATED=1 TMPDIR=$dir setpriv --pdeathsig KILL "${namespaces[@]}" "$@" &
    wait $! || status=$?
    exit "$status"
}

# within SECONDS COMMAND...: repeats the command until it succeeds.
within() {
    local deadline=$((SECONDS + $1))
    until "${@:2}"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.01
    done
}

# on HOST COMMAND...
on() { nsenter --target "$(<"$1.pid")" --net --uts --mount --wd env TMPDIR="$dir/local" "${@:2}"; }

# processes_on HOST: all but the one that keeps the host in being.
processes_on() { pgrep --list-full --ns "$(<"$1.pid")" --nslist net | grep -v "^$(<"$1.pid") " || true; }

# start_hosts NAME...: each gets an eth0 on one bridge, whose port has the host's name, and its own scratch/, local/
# and /dev/shm. Also writes `agent`, which stands in for ssh.
start_hosts() {
    local host number=0
    mkdir scratch local
    # As with ssh, killing the agent must not kill the command: only the network reaches another host.
    cat >agent <<EOF
#!/usr/bin/env bash
$(declare -p dir && declare -f on)
cd "\$dir" && on "\$1" setsid --fork --wait sh -c "\${*:2}"
EOF
    chmod +x agent
    ip link set lo up
    ip link add name br0 up type bridge
    echo "127.0.0.1 localhost" >hosts
    mount --bind hosts /etc/hosts
    for host; do
        number=$((number + 1))
        echo "192.0.2.$number $host" >>hosts
        # shellcheck disable=SC2016 # for the inner shell
        unshare --net --uts --mount sh -ec 'hostname "$1"
            for folder in scratch local /dev/shm; do mount -t tmpfs "$1" "$folder"; done
            echo $$ >"$1.pid"
            exec sleep infinity' sh "$host" &
        within 10 test -s "$host.pid" || fail "$host did not start"
        ip link add name "$host" up master br0 type veth peer name eth0 netns "$(<"$host.pid")"
        on "$host" sh -c "ip link set lo up && ip address add 192.0.2.$number/24 dev eth0 && ip link set eth0 up"
    done
}
