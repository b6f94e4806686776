package org.sagaimu.pipeline.internal.settings;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.Component;
import org.sagaimu.spi.Head;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Reader;

/**
 * The components that other projects add.
 *
 * @param jars the files that some of them came from
 * @param loader sees the classes of all those files
 */
public record Plugins(List<Component> components, List<Path> jars, ClassLoader loader) {
    static final List<Class<? extends Component>> KINDS =
            List.of(Mask.class, PretextTask.class, Backbone.class, Head.class, Reader.class);

    /** No plug-ins at all. */
    public static final Plugins NONE = new Plugins(List.of(), List.of(), Plugins.class.getClassLoader());

    /** Tables of the settings, and names that the weights and the objective already give a meaning to. */
    private static final Pattern RESERVED = Pattern.compile(
            "format|recipe|method|task|seed|engine|score|classifier|data|window|split|labels|pretrain|finetune|hierarchy|video|none|masks|alignment|contrast|spectrum");

    /** Those that {@link ServiceLoader} finds on the class path. */
    public static Plugins onClassPath() {
        ClassLoader loader = Objects.requireNonNullElse(Thread.currentThread().getContextClassLoader(), NONE.loader);
        return new Plugins(List.of(), List.of(), loader).withServices("the class path");
    }

    /** Adds those that a jar registers as services. */
    public Plugins withJar(Path jar) {
        try (JarFile opened = new JarFile(jar.toFile())) {
            if (KINDS.stream().allMatch(kind -> opened.getEntry("META-INF/services/" + kind.getName()) == null)) {
                throw new BadInputException(
                        jar.toString(),
                        "it registers no component",
                        "List each class in a file named after its interface, such as META-INF/services/"
                                + Mask.class.getName());
            }
            ClassLoader wider = new URLClassLoader(new URL[] {jar.toUri().toURL()}, loader);
            return new Plugins(
                            components,
                            Stream.concat(jars.stream(), Stream.of(jar)).toList(),
                            wider)
                    .withServices(jar.toString());
        } catch (IOException e) {
            throw new BadInputException(
                    jar.toString(),
                    Files.exists(jar) ? "this is not a jar file" : "there is no such file",
                    "Give the jar that the plug-in's build made");
        }
    }

    private Plugins withServices(String place) {
        Plugins plugins = this;
        try {
            for (Class<? extends Component> kind : KINDS) {
                for (Component found : ServiceLoader.load(kind, loader)) {
                    if (plugins.components.stream().noneMatch(known -> known.getClass() == found.getClass())) {
                        plugins = plugins.with(found);
                    }
                }
            }
            return plugins;
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new BadInputException(
                    place,
                    "a plug-in cannot be loaded (" + e.getMessage() + ")",
                    "Build it for Java 17 with the libraries that it needs, and give each component a public constructor without parameters");
        }
    }

    /** Adds one component. It replaces an earlier one of the same class, whose defaults it may change. */
    public Plugins with(Component component) {
        String place = component.getClass().getName();
        String name = String.valueOf(component.name());
        if (!name.matches("[a-z][a-z0-9-]*") || RESERVED.matcher(name).matches()) {
            throw new BadInputException(
                    place,
                    "a component cannot be named '" + name + "'",
                    "Use lower-case letters, digits and hyphens, and no name that the settings have already");
        } else if (KINDS.stream().filter(kind -> kind.isInstance(component)).count() != 1) {
            throw new BadInputException(
                    place,
                    "it is not exactly one kind of component",
                    "Implement one of "
                            + KINDS.stream().map(Class::getSimpleName).toList());
        }
        List<Component> more = new ArrayList<>(components);
        more.removeIf(known ->
                known.getClass() == component.getClass() && known.name().equals(name));
        more.stream().filter(known -> known.name().equals(name)).findAny().ifPresent(known -> {
            throw new BadInputException(
                    place, known.getClass().getName() + " is named " + name + " too", "Rename one of them");
        });
        more.add(component);
        // By name, so that the order of loading changes no result.
        more.sort(Comparator.comparing(Component::name));
        return new Plugins(List.copyOf(more), jars, loader);
    }

    /** The built-in components that no plug-in replaces, and then the plug-ins. */
    List<Component> withBuiltIn() {
        Stream<Component> kept = BuiltIn.COMPONENTS.stream()
                .filter(own -> components.stream()
                        .noneMatch(plugin -> plugin.name().equals(own.name())
                                && KINDS.stream().anyMatch(kind -> kind.isInstance(own) && kind.isInstance(plugin))));
        return Stream.concat(kept, components.stream()).toList();
    }
}
