package org.sagaimu.readers.internal.header;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A column's name, taken apart into what it measures and the unit in brackets or at its end; both in lower case. */
record Name(String subject, String unit) {
    private static final Pattern BRACKETS = Pattern.compile("[(\\[]\\s*(?![xyz][)\\]])([^()\\[\\]]*)[)\\]]");
    private static final Pattern ENDING = Pattern.compile(
            "(?:(?<=[xyz]|axis)|(?<=[xyz][ _]raw))[ _,/-]+(?:in[ _])?(m?g|m?dps|[um]t|gauss|(?:m|rad|deg|degrees|°)[ _/]?(?:per|p)?[ _]?s.*)$");
    private static final Pattern CAMEL_CASE = Pattern.compile("(?<=\\p{Ll}{2})(?=\\p{Lu}\\p{Ll})");
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{L})(?=\\d)|(?<=\\d)(?=\\p{L})");
    private static final int LONGEST = 200;

    static Name of(String text) {
        String name = plain(text.substring(0, Math.min(text.length(), LONGEST)));
        Matcher unit = BRACKETS.matcher(name);
        boolean found = unit.find() || unit.usePattern(ENDING).find(0);
        return found
                ? new Name(
                        name.substring(0, unit.start()) + " " + name.substring(unit.end()),
                        unit.group(1).strip())
                : new Name(name, "");
    }

    /** Lower case, with a space where camel case starts a word and with u for micro. */
    static String plain(String text) {
        return CAMEL_CASE
                .matcher(Normalizer.normalize(text, Normalizer.Form.NFKC))
                .replaceAll(" ")
                .toLowerCase(Locale.ROOT)
                .replace('μ', 'u');
    }

    /** Words and numbers, with single spaces between them. */
    static String words(String plain) {
        return WORD_BREAK.matcher(plain).replaceAll(" ").strip();
    }
}
