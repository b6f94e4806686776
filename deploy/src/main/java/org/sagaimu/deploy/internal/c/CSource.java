package org.sagaimu.deploy.internal.c;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A source file in the making: its constants, buffers and functions, the kernels that those call, and its header's part. */
final class CSource {
    private static final Pattern KERNEL_NAME = Pattern.compile("(?m)^static [\\w ]+?(\\w+)\\(");

    private final Map<String, String> identifiers = new HashMap<>();
    private final StringBuilder declarations = new StringBuilder();
    private final StringBuilder library = new StringBuilder();
    private final StringBuilder constants = new StringBuilder();
    private final StringBuilder buffers = new StringBuilder();
    private final StringBuilder functions = new StringBuilder();
    private int constantBytes;
    private int bufferBytes;
    private int calls;

    /** Stores an array once, however often its name is asked for, and returns what C calls it. */
    String constant(String name, String type, int bytes, Supplier<Stream<String>> values) {
        return identifiers.computeIfAbsent(name, absent -> {
            // The number keeps apart names that differ only in what C does not allow.
            String identifier = "p" + identifiers.size() + "_" + name.replaceAll("[^A-Za-z0-9]", "_");
            table(identifier, type, bytes, values.get());
            return identifier;
        });
    }

    /** Stores an array under this very identifier. */
    void table(String identifier, String type, int bytes, Stream<String> values) {
        List<String> all = values.toList();
        constants.append(CText.array("static const " + type + " " + identifier, all.stream()));
        constantBytes += (all.size() * bytes + 3) / 4 * 4;
    }

    String reals(String name, float[] values) {
        return constant(name, "float", Float.BYTES, () -> CText.reals(values));
    }

    void buffer(String name, String type, int bytes, int size) {
        buffers.append("static ")
                .append(type)
                .append(' ')
                .append(name)
                .append('[')
                .append(size)
                .append("];\n");
        bufferBytes += (bytes * size + 3) / 4 * 4;
    }

    void function(String signature, List<String> lines) {
        functions
                .append('\n')
                .append(signature)
                .append("\n{\n")
                .append(String.join("\n", lines).indent(4))
                .append("}\n");
        calls += lines.size();
    }

    /** Adds finished code after the functions so far, with the bytes of the buffers that it defines. */
    void append(String code, int ramBytes) {
        functions.append('\n').append(code);
        bufferBytes += ramBytes;
    }

    /** Adds a paragraph to the header. */
    void declare(String text) {
        declarations.append('\n').append(text);
    }

    String declarations() {
        return declarations.toString();
    }

    /** Offers kernels, with an empty line between them and each after those that it calls. Only those in use are kept. */
    void library(String kernels) {
        library.append('\n').append(kernels);
    }

    static String call(String kernel, Object... arguments) {
        return Arrays.stream(arguments).map(String::valueOf).collect(Collectors.joining(", ", kernel + "(", ");"));
    }

    int constantBytes() {
        return constantBytes;
    }

    int bufferBytes() {
        return bufferBytes;
    }

    int calls() {
        return calls;
    }

    String text() {
        List<String> blocks = new ArrayList<>(List.of(library.toString().strip().split("\n\n")));
        Collections.reverse(blocks);
        StringBuilder code = new StringBuilder(functions);
        for (String block : blocks) {
            Matcher name = KERNEL_NAME.matcher(block);
            if (!name.find()
                    || Pattern.compile("\\b" + name.group(1) + "\\(")
                            .matcher(code)
                            .find()) {
                code.insert(0, "\n" + block + "\n");
            }
        }
        int firstFunction = code.length() - functions.length();
        return code.substring(0, firstFunction) + "\n" + constants + "\n" + buffers + functions;
    }
}
