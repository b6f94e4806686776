package org.sagaimu.cpu.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;

/** Chooses, once, the fastest kernels that this JVM can run. */
public final class KernelChoice {

    private KernelChoice() {}

    public static boolean vectorModulePresent() {
        return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
    }

    public static Kernels fastest() {
        return Once.VECTORS ? new VectorKernels() : new PlainKernels();
    }

    private static final class Once {
        static final boolean VECTORS = vectorsAreFast();

        private static boolean vectorsAreFast() {
            if (!vectorModulePresent()) {
                return fallBack("the Vector API is not loaded. Start Java with --add-modules=jdk.incubator.vector");
            }
            // In both cases the JVM would emulate each vector operation, far more slowly than a plain loop runs.
            if (option("UseFMA").equals("false") || Lanes.LANES < 4) {
                return fallBack("this processor has no fused multiply-add on vectors");
            }
            if (option("TieredStopAtLevel").matches("[0-3]")) {
                return fallBack("the optimising compiler is off. Start Java without -XX:TieredStopAtLevel");
            }
            return true;
        }

        private static boolean fallBack(String why) {
            System.getLogger("org.sagaimu").log(Level.WARNING, "Saga runs on slow plain loops because " + why);
            return false;
        }

        private static String option(String name) {
            try {
                HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
                return vm == null ? "" : vm.getVMOption(name).getValue();
            } catch (IllegalArgumentException notHotSpot) {
                return "";
            }
        }
    }
}
