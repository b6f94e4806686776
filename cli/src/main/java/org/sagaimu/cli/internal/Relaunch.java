package org.sagaimu.cli.internal;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sagaimu.cpu.internal.kernel.KernelChoice;
import org.sagaimu.pipeline.internal.text.Resources;

/** Starts the command again in a JVM with the Vector API, so that running main from an IDE is fast with no set-up. */
public final class Relaunch {
    private Relaunch() {}

    /** Not under a debugger, which would stay attached to the idle parent. */
    public static boolean isNeeded() {
        return !KernelChoice.vectorModulePresent()
                && jvmArguments().stream().noneMatch(argument -> argument.contains("jdwp"));
    }

    public static int run(Class<?> main, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        jvmArguments().stream()
                .filter(argument -> !argument.matches("-javaagent.*|-XX:TieredStopAtLevel.*"))
                .forEach(command::add);
        command.addAll(Resources.engineOptions());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        Process child = new ProcessBuilder(command).inheritIO().start();
        Runtime.getRuntime().addShutdownHook(new Thread(child::destroy));
        return child.waitFor();
    }

    private static List<String> jvmArguments() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments();
    }
}
