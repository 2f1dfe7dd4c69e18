#!/bin/sh
# A Slurm of one node, with its own munge key, socket, configuration and folders under $1.
# Run it as root in new network and process namespaces. It ends, with all that it started, when its standard input closes.
set -eu
home=$1
PATH=$PATH:/usr/sbin:/sbin

# The resolver offers no address to a host that has only 127.0.0.1.
ip link set lo up
ip address add 127.0.0.2/8 dev lo

mkdir "$home/state" "$home/spool"
head -c 128 /dev/urandom > "$home/munge.key"
chmod 600 "$home/munge.key"
cat > "$home/slurm.conf" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=100
ReturnToService=2
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdLogFile=$home/slurmd.log
NodeName=node NodeAddr=127.0.0.1 CPUs=2
PartitionName=usual Nodes=node Default=YES State=UP
PartitionName=other Nodes=node State=UP
END
export SLURM_CONF="$home/slurm.conf"

munged --force --socket="$home/munge.socket" --key-file="$home/munge.key" \
  --pid-file="$home/munge.pid" --log-file="$home/munge.log" --seed-file="$home/munge.seed"
slurmctld
slurmd -N node
until sinfo --noheader --format=%T | grep -q idle; do sleep 0.2; done
echo ready
cat > /dev/null
