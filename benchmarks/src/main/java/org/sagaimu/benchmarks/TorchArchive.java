package org.sagaimu.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Packs TorchScript source as {@code torch.jit.save} would, so that the benchmark needs no Python. */
final class TorchArchive {
    /** In pickle protocol 2: a new {@code __torch__.Step} with no attributes. */
    private static final String EMPTY_MODULE = "\u0080\u0002c__torch__\nStep\n)\u0081}b.";

    private static final String EMPTY_TUPLE = "\u0080\u0002).";

    private TorchArchive() {}

    static byte[] of(String source) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            add(zip, "version", "10\n");
            add(zip, "data.pkl", EMPTY_MODULE);
            add(zip, "constants.pkl", EMPTY_TUPLE);
            add(zip, "code/__torch__.py", source);
        }
        return bytes.toByteArray();
    }

    private static void add(ZipOutputStream zip, String name, String content) throws IOException {
        zip.putNextEntry(new ZipEntry("step/" + name));
        zip.write(content.getBytes(ISO_8859_1));
    }
}
