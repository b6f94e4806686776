package org.sagaimu.cli.internal;

import picocli.CommandLine.Mixin;

/** A command that reads recordings, with the flags that all of them have. */
abstract class DataCommand implements Runnable {
    static final String RECORDINGS = "A file, a folder or a zip of recordings.";

    @Mixin
    MachineFlags machine;

    @Mixin
    SettingFlags settings;
}
