package org.sagaimu.readers.internal.labels;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.sagaimu.readers.internal.table.Decoder;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Reads the time-aligned annotations of an ELAN {@code .eaf} file. Each tier is a label track. */
final class ElanDocument {
    private static final int MAX_BYTES = 1 << 26;

    private ElanDocument() {}

    static List<Interval> read(SourceFile file) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try (InputStream in = file.opener().open()) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new FormatException("it is over 64 MB", "Export its tiers as tab-delimited text");
            }
            // Decoded here, because the JDK's parser prints its own errors of encoding.
            return read(factory.createXMLStreamReader(new Decoder(new ByteArrayInputStream(bytes), () -> {})), file);
        } catch (XMLStreamException | NumberFormatException | MissingResourceException e) {
            throw FormatException.damaged("it is not a whole ELAN document");
        }
    }

    private static List<Interval> read(XMLStreamReader xml, SourceFile file) throws XMLStreamException {
        Map<String, Stamp> slots = new HashMap<>();
        List<Interval> intervals = new ArrayList<>();
        String tier = "";
        Stamp start = null;
        Stamp end = null;
        while (xml.hasNext()) {
            switch (xml.next() == XMLStreamConstants.START_ELEMENT ? xml.getLocalName() : "") {
                case "TIME_SLOT" -> {
                    String ms = xml.getAttributeValue(null, "TIME_VALUE");
                    if (ms != null) {
                        slots.put(
                                xml.getAttributeValue(null, "TIME_SLOT_ID"),
                                Stamp.ofNumber((double) Long.parseLong(ms), 1000.0));
                    }
                }
                case "TIER" -> tier = Table.name(String.valueOf(xml.getAttributeValue(null, "TIER_ID")));
                case "ALIGNABLE_ANNOTATION", "REF_ANNOTATION" -> {
                    start = slots.get(xml.getAttributeValue(null, "TIME_SLOT_REF1"));
                    end = slots.get(xml.getAttributeValue(null, "TIME_SLOT_REF2"));
                }
                case "ANNOTATION_VALUE" -> {
                    String place = file.place() + ", line " + xml.getLocation().getLineNumber();
                    if (start == null || end == null) {
                        file.warnings().count(file.place(), "annotations left out for having no times of their own", 1);
                    } else {
                        intervals.add(new Interval(
                                start,
                                end,
                                tier,
                                Normalizer.normalize(xml.getElementText().strip(), Normalizer.Form.NFC),
                                "",
                                place));
                    }
                }
                default -> {}
            }
        }
        return intervals;
    }
}
