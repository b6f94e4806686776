package org.sagaimu.pipeline.internal.settings;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Sha256;
import org.sagaimu.core.internal.WholeFiles;

/** A checksum of all classes in a plug-in's jar or folder, so that nothing cached outlives an edit of its code. */
final class CodeChecksum extends ClassValue<String> {
    static final CodeChecksum INSTANCE = new CodeChecksum();

    private CodeChecksum() {}

    /** Only the name, for a class that was not loaded from a jar or a folder. */
    @Override
    protected String computeValue(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        if (source == null
                || source.getLocation() == null
                || !source.getLocation().getProtocol().equals("file")) {
            return type.getName();
        }
        try {
            Path root = Path.of(source.getLocation().toURI());
            return type.getName() + " " + Sha256.hex(Files.isDirectory(root) ? ofFolder(root) : ofJar(root));
        } catch (IOException | URISyntaxException unreadable) {
            return type.getName();
        }
    }

    /** Of the classes and not of the file, which differs with the time of each build. */
    private static String ofJar(Path file) throws IOException {
        try (JarFile jar = new JarFile(file.toFile())) {
            return jar.stream()
                    .filter(entry -> entry.getName().endsWith(".class"))
                    .map(entry -> entry.getName() + entry.getCrc())
                    .sorted()
                    .collect(Collectors.joining());
        }
    }

    private static String ofFolder(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(".class"))
                    .sorted()
                    .map(file -> Sha256.hex(WholeFiles.bytes(file)))
                    .collect(Collectors.joining());
        }
    }
}
