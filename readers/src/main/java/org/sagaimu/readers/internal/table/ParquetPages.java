package org.sagaimu.readers.internal.table;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** Decompresses the pages of one column of a Parquet row group, for the library to decode. */
final class ParquetPages implements PageReader {
    private static final int MAX_PAGE_BYTES = 1 << 26;

    private final ByteArrayInputStream pages;
    private final ColumnMetaData chunk;
    private @Nullable DictionaryPage dictionary;

    ParquetPages(byte[] bytes, ColumnMetaData chunk) throws IOException {
        this.pages = new ByteArrayInputStream(bytes);
        this.chunk = chunk;
        PageHeader header = header();
        if (header.type != PageType.DICTIONARY_PAGE) {
            pages.reset();
        } else if (header.dictionary_page_header.num_values > header.uncompressed_page_size) {
            throw FormatException.damaged("a dictionary in it is damaged");
        } else {
            dictionary = new DictionaryPage(
                    unpacked(header, 0, true),
                    header.dictionary_page_header.num_values,
                    encoding(header.dictionary_page_header.encoding));
        }
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        return dictionary;
    }

    @Override
    public long getTotalValueCount() {
        return chunk.num_values;
    }

    @Override
    public DataPage readPage() {
        try {
            PageHeader header = header();
            if (header.type == PageType.DATA_PAGE) {
                DataPageHeader page = header.data_page_header;
                return new DataPageV1(
                        unpacked(header, 0, true),
                        page.num_values,
                        header.uncompressed_page_size,
                        null,
                        encoding(page.repetition_level_encoding),
                        encoding(page.definition_level_encoding),
                        encoding(page.encoding));
            }
            // In version 2, the levels come first and are not compressed.
            DataPageHeaderV2 page = header.data_page_header_v2;
            BytesInput repetitions = BytesInput.from(pages.readNBytes(page.repetition_levels_byte_length));
            BytesInput definitions = BytesInput.from(pages.readNBytes(page.definition_levels_byte_length));
            BytesInput values = unpacked(header, (int) (repetitions.size() + definitions.size()), page.is_compressed);
            return DataPageV2.uncompressed(
                    page.num_rows,
                    page.num_nulls,
                    page.num_values,
                    repetitions,
                    definitions,
                    encoding(page.encoding),
                    values,
                    null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private PageHeader header() throws IOException {
        PageHeader header = Util.readPageHeader(pages);
        if (header.uncompressed_page_size > MAX_PAGE_BYTES) {
            throw new FormatException("a page in it is over 64 MB", "Save it with a smaller data_page_size");
        }
        return header;
    }

    private BytesInput unpacked(PageHeader header, int levelBytes, boolean compressed) throws IOException {
        byte[] packed = pages.readNBytes(header.compressed_page_size - levelBytes);
        int size = header.uncompressed_page_size - levelBytes;
        if (!compressed || size == 0) {
            return BytesInput.from(packed);
        }
        return BytesInput.from(
                switch (chunk.codec) {
                    case UNCOMPRESSED -> packed;
                    case SNAPPY -> decompress(new SnappyDecompressor(), packed, size);
                    case ZSTD -> decompress(new ZstdDecompressor(), packed, size);
                    case LZ4_RAW -> decompress(new Lz4Decompressor(), packed, size);
                    case GZIP -> {
                        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
                            yield in.readNBytes(size);
                        }
                    }
                    default ->
                        throw new FormatException(
                                "it is compressed with " + chunk.codec + ", which is not read",
                                "Save it with snappy, zstd or gzip");
                });
    }

    private static byte[] decompress(Decompressor codec, byte[] packed, int size) {
        byte[] bytes = new byte[size];
        codec.decompress(packed, 0, packed.length, bytes, 0, size);
        return bytes;
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding inFile) {
        return Encoding.valueOf(inFile.name());
    }
}
