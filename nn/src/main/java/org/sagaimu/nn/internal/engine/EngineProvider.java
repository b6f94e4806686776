package org.sagaimu.nn.internal.engine;

import java.util.ServiceLoader;
import org.sagaimu.data.BadInputException;

/** Starts one kind of engine. Providers are services, so an engine's module is needed only by those who choose it. */
public interface EngineProvider {
    /** Its name in the settings. */
    String name();

    /** Starts the engine, or refuses with the reason why it cannot run on this machine. */
    Engine start(int threads);

    /** The provider of that name on the class path. */
    static EngineProvider named(String name) {
        return ServiceLoader.load(EngineProvider.class, EngineProvider.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .filter(provider -> provider.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "--engine " + name,
                        "that engine is not on the class path",
                        "Use the full release archive, or in a Java program add the dependency org.sagaimu:saga-engine-"
                                + name));
    }
}
