package org.sagaimu.benchmarks;

import java.util.List;

/** Something that can do the workloads. */
interface Contestant {
    /** One way to do a workload. The report shows the name of the one that was timed. */
    record Setting(String name, Task task) {}

    /** The ways to try, of which the fastest is timed. At least one has the stated batch size. */
    List<Setting> settings(Workload workload);
}
