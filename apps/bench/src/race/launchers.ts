// The MPI launchers of this machine, set up for one machine: shared memory between ranks, and loopback for the rest.
import { spawnSync } from "node:child_process";
import type { Call } from "./process.js";

export interface Launcher {
  readonly name: "MPICH" | "Open MPI";
  readonly isInstalled: boolean;
  /** The call that runs `command` on so many ranks. */
  call(ranks: number, command: readonly string[]): Call & { readonly args: string[] };
}

/** hwloc would otherwise look for graphics cards, through X servers. */
const noDevices = { HWLOC_COMPONENTS: "-gl,-opencl" };

function launcher(name: Launcher["name"], suffix: string, signature: RegExp, settings: NodeJS.ProcessEnv): Launcher {
  const env = { ...noDevices, ...settings };
  // Debian installs both side by side, each under a name of its own.
  const program = [`mpiexec.${suffix}`, "mpiexec"].find((candidate) =>
    signature.test(spawnSync(candidate, ["--version"], { encoding: "utf8" }).stdout ?? ""),
  );
  return {
    name,
    isInstalled: program !== undefined,
    call: (ranks, command) => ({ program: program ?? "mpiexec", args: ["-n", String(ranks), ...command], env }),
  };
}

export function findLaunchers(): Launcher[] {
  const loopback = process.platform === "darwin" ? "lo0" : "lo";
  return [
    launcher("MPICH", "mpich", /HYDRA/, {
      HYDRA_LAUNCHER: "fork",
      HYDRA_IFACE: loopback,
      UCX_TLS: "self,sm",
    }),
    launcher("Open MPI", "openmpi", /Open ?(MPI|RTE)/, {
      OMPI_MCA_pml: "ob1",
      OMPI_MCA_btl: "self,vader",
      OMPI_MCA_plm: "isolated",
      OMPI_MCA_oob_tcp_if_include: loopback,
      OMPI_MCA_rmaps_base_oversubscribe: "1",
      PRTE_MCA_rmaps_default_mapping_policy: ":oversubscribe",
      // Containers run as root.
      OMPI_ALLOW_RUN_AS_ROOT: "1",
      OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
    }),
  ];
}
