package org.sagaimu.pipeline.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Generates the keys and values of the settings page. The meanings and the order of the rows are the page's own. With
 * {@code SAGA_UPDATE_DOCS} set it writes the page, and otherwise it checks it.
 */
class SettingsPageTest {
    private static final Path PAGE = Path.of("../docs/settings.md");
    private static final Pattern ROW = Pattern.compile("\\| `(?<key>[\\w.]+)` \\|[^|]*\\|[^|]*\\|(?<meaning>.*)\\|");

    private final Map<String, JsonNode> defaults = values("default");
    private final Map<String, JsonNode> paper = values("paper");

    /** With the options of the components that the recipe does not use. */
    private static Map<String, JsonNode> values(String recipe) {
        Map<String, JsonNode> values = Registry.of(Plugins.NONE).defaults();
        values.putAll(Presets.of(recipe, "saga", "", 0));
        values.putAll(Overrides.NONE.with("recipe", recipe, "").resolve().values());
        return values;
    }

    @Test
    void thePageHasEverySettingWithItsDefaultAndItsMeaning() throws IOException {
        List<String> generated = generate(Files.readAllLines(PAGE));
        if (System.getenv("SAGA_UPDATE_DOCS") != null) {
            Files.writeString(PAGE, String.join("\n", generated) + "\n");
        }
        assertThat(PAGE)
                .as("run this test with SAGA_UPDATE_DOCS=1 to regenerate the page")
                .hasContent(String.join("\n", generated));
        assertThat(generated.stream().map(ROW::matcher).filter(Matcher::matches))
                .filteredOn(row -> row.group("meaning").isBlank())
                .map(row -> row.group("key"))
                .as("settings without a meaning on the page")
                .isEmpty();
    }

    /** Rows of removed settings go, and a new setting follows the row whose key is most like its own. */
    private List<String> generate(List<String> page) {
        Set<String> missing = new LinkedHashSet<>(defaults.keySet());
        List<String> lines = new ArrayList<>();
        for (String line : page) {
            Matcher row = ROW.matcher(line);
            if (!row.matches()) {
                lines.add(line);
            } else if (missing.remove(Aliases.stored(row.group("key")))) {
                lines.add(row(row.group("key"), row.group("meaning").strip()));
            }
        }
        missing.forEach(key -> lines.add(lastRowLike(key, lines) + 1, row(key, "")));
        return lines;
    }

    private static int lastRowLike(String key, List<String> lines) {
        for (String start = "| `" + key; ; start = start.substring(0, start.length() - 1)) {
            for (int line = lines.size() - 1; line >= 0; line--) {
                if (lines.get(line).startsWith(start)) {
                    return line;
                }
            }
        }
    }

    private String row(String key, String meaning) {
        String usual = text(defaults.get(Aliases.stored(key)));
        String papers = text(paper.get(Aliases.stored(key)));
        return "| `%s` | `%s` |%s| %s |"
                .formatted(key, usual, papers.equals(usual) ? " " : " `" + papers + "` ", meaning);
    }

    private static String text(JsonNode value) {
        return value.isNumber() ? value.decimalValue().stripTrailingZeros().toPlainString() : value.toString();
    }
}
