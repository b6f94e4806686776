package org.sagaimu.api.internal.settings;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.sagaimu.data.internal.Sha256;

/** A checksum of the classes in a plug-in's package, so that nothing cached outlives an edit of its code. */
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
            String folder = type.getPackageName().replace('.', '/');
            if (!Files.isRegularFile(root)) {
                return type.getName() + of(root.resolve(folder));
            }
            try (FileSystem jar = FileSystems.newFileSystem(root)) {
                return type.getName() + of(jar.getPath("/" + folder));
            }
        } catch (IOException | URISyntaxException unreadable) {
            return type.getName();
        }
    }

    private static String of(Path folder) throws IOException {
        MessageDigest digest = Sha256.digest();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(path -> path.toString().endsWith(".class"))
                    .sorted()
                    .toList()) {
                digest.update(Files.readAllBytes(file));
            }
        }
        return " " + HexFormat.of().formatHex(digest.digest());
    }
}
