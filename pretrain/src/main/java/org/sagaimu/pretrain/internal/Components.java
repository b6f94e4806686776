package org.sagaimu.pretrain.internal;

import java.util.List;
import org.sagaimu.spi.Component;

/** The components that the settings can name, each with its options set. */
public interface Components {
    /** All of one kind, the built-in ones first. */
    <T extends Component> List<T> all(Class<T> kind);

    /** The one of that kind and name, which the settings have checked to exist. */
    default <T extends Component> T named(Class<T> kind, String name) {
        return all(kind).stream()
                .filter(component -> component.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
