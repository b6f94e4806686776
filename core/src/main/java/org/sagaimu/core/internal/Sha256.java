package org.sagaimu.core.internal;

import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Checksums and fingerprints. */
public final class Sha256 {
    private Sha256() {}

    public static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(digest().digest(bytes));
    }

    public static MessageDigest digest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JVM has SHA-256", e);
        }
    }

    public static String hex(String text) {
        return hex(text.getBytes(StandardCharsets.UTF_8));
    }

    /** A space and the checksum of a file of any size, to append to a key; empty if no file is named. */
    public static String ofFile(String file) {
        if (file.isEmpty()) {
            return "";
        }
        MessageDigest digest = digest();
        WholeFiles.read(
                Path.of(file), in -> in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest)));
        return " " + HexFormat.of().formatHex(digest.digest());
    }
}
