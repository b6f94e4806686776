import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes the archive's folder of licence texts, and fails if a library has none. Its arguments are that folder and the
 * archive's class path.
 */
final class Licences {
    private static final Pattern LEGAL_FILE = Pattern.compile("(?i).*(licen[cs]e|notices?|copying)(\\.txt|\\.md)?");

    private Licences() {}

    public static void main(String[] arguments) throws IOException {
        Path out = Path.of(arguments[0]);
        Properties texts = new Properties();
        try (Reader in = Files.newBufferedReader(Path.of("licences.properties"))) {
            texts.load(in);
        }
        List<Path> jars = Stream.of(arguments[1].split(File.pathSeparator, -1))
                .map(Path::of)
                .filter(jar -> jar.getFileName().toString().matches("(?!saga[-.]).*\\.jar"))
                .sorted(Comparator.comparing(Path::getFileName))
                .toList();
        empty(out);
        List<String> index = new ArrayList<>();
        List<Path> lacking = new ArrayList<>();
        for (Path jar : jars) {
            // A repository keeps a jar in ARTIFACT/VERSION.
            String named = texts.getProperty(jar.getParent().getParent().getFileName().toString(), "");
            List<String> files = extract(jar, out);
            if (named.equals("own") && files.stream().anyMatch(file -> file.contains("LICENSE"))) {
                index.add(entry(jar, files));
            } else if (named.equals("own") || named.isEmpty()) {
                lacking.add(jar.getFileName());
            } else {
                for (String text : named.split(" +", -1)) {
                    Files.write(out.resolve(text + ".txt"), Files.readAllBytes(Path.of("licences", text + ".txt")));
                    files.add(text + ".txt");
                }
                index.add(entry(jar, files));
            }
        }
        if (!lacking.isEmpty()) {
            System.err.println("No licence text for " + lacking + ". Name one in release/licences.properties.");
            System.exit(1);
        }
        Files.write(out.resolve("INDEX.txt"), index);
    }

    private static String entry(Path jar, List<String> files) {
        return jar.getFileName() + "\n    " + String.join("\n    ", files);
    }

    /** Copies the jar's own licences and notices to a folder of its name, and returns their paths. */
    private static List<String> extract(Path jar, Path out) throws IOException {
        String folder = jar.getFileName().toString().replaceFirst("\\.jar$", "");
        List<String> files = new ArrayList<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                if (LEGAL_FILE.matcher(entry.getName()).matches()) {
                    String file = folder + "/" + Path.of(entry.getName()).getFileName();
                    Files.createDirectories(out.resolve(folder));
                    try (InputStream in = zip.getInputStream(entry)) {
                        Files.copy(in, out.resolve(file));
                    }
                    files.add(file);
                }
            }
        }
        return files;
    }

    /** Removes the texts of an earlier build, whose libraries may have gone. */
    private static void empty(Path folder) throws IOException {
        Files.createDirectories(folder);
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
