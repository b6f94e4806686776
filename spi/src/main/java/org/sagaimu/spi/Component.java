package org.sagaimu.spi;

/**
 * A part of Saga that the settings choose by name.
 *
 * <p>A component that has options is a record. Each of the record's components becomes the setting {@code
 * NAME.OPTION} in snake_case, and may be a number, a boolean, a string, an enum or a list of those. The constructor
 * without parameters gives the defaults. The canonical constructor rejects a value by throwing {@link
 * IllegalArgumentException}, whose message the user sees.
 *
 * <p>Several threads may use one component at once, so it should be immutable.
 */
public interface Component {
    /**
     * Returns the name that chooses this component in the settings. A plug-in replaces a built-in component of the same
     * kind and name.
     *
     * @return a lower-case letter, followed by lower-case letters, digits and hyphens
     */
    String name();
}
