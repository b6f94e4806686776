package org.sagaimu.deploy.internal.c;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sagaimu.deploy.internal.input.RawInput;

/** A C export in the layout of an Arduino library, with an example sketch. */
public final class ArduinoLibrary {
    private static final String PROPERTIES = "library.properties";
    private static final String HEADER = "src/" + CExport.HEADER;
    private static final String SOURCE = "src/" + CExport.SOURCE;
    private static final String SKETCH = "examples/FromSerial/FromSerial.ino";

    /** It has a {@code main} of its own, so it lies where Arduino compiles nothing. */
    private static final String SELF_TEST = "extras/" + CExport.SELF_TEST;

    public static final List<String> FILES = List.of(PROPERTIES, HEADER, SOURCE, SKETCH, SELF_TEST);

    private ArduinoLibrary() {}

    /** The text of each file, by its path. The export must have been made for this {@code raw} input. */
    public static Map<String, String> files(CExport export, RawInput raw) {
        Map<String, Object> values = Map.of("INPUT", raw.description());
        String sketch = CText.template("FromSerial.ino", values);
        return Map.of(
                PROPERTIES, CText.template("library.properties", values),
                SKETCH, export.decodes() ? sketch : DecoderProgram.omittedFrom(sketch),
                HEADER, Objects.requireNonNull(export.files().get(CExport.HEADER)),
                SOURCE, Objects.requireNonNull(export.files().get(CExport.SOURCE)),
                SELF_TEST, Objects.requireNonNull(export.files().get(CExport.SELF_TEST)));
    }
}
