# shellcheck shell=bash
# Slurm's two commands, for one machine: a job runs at once, with two tasks of one processor each.
srun() { mpirun -n 2 "$@"; }
sbatch() { SLURM_CPUS_PER_TASK=1 bash -e "${!#}"; }
export -f srun
