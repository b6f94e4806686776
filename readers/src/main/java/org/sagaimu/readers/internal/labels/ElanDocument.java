package org.sagaimu.readers.internal.labels;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.sagaimu.readers.internal.table.Decoder;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Reads the annotations of an ELAN {@code .eaf} file. Each tier is a label track. */
final class ElanDocument {
    private static final int MAX_BYTES = 1 << 26;

    /** An annotation between two time slots or, if it has a parent, on that one's time. Absent references are empty. */
    private record Annotation(
            String id, String tier, String from, String to, String parent, String value, String place) {}

    private record Extent(double startS, double endS) {}

    private final SourceFile file;
    private final Map<String, Double> slotsS = new HashMap<>();
    private final List<Annotation> annotations = new ArrayList<>();
    private final List<LabelFile.Origin> media = new ArrayList<>();
    private final List<LabelFile.Origin> signals = new ArrayList<>();
    private final Map<Annotation, Extent> extents = new HashMap<>();

    private ElanDocument(SourceFile file) {
        this.file = file;
    }

    static LabelFile read(SourceFile file) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        ElanDocument document = new ElanDocument(file);
        try (InputStream in = file.opener().open()) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw new FormatException("it is over 64 MB", "Export its tiers as tab-delimited text");
            }
            // Decoded here, because the JDK's parser prints its own errors of encoding.
            document.parse(factory.createXMLStreamReader(new Decoder(new ByteArrayInputStream(bytes), () -> {})));
        } catch (XMLStreamException | NumberFormatException | MissingResourceException e) {
            throw FormatException.damaged("it is not a whole ELAN document");
        }
        // Without a linked signal, the recording is taken to start with the first of the media.
        return new LabelFile(file, document.intervals(), true)
                .withOrigins(
                        document.signals.isEmpty()
                                ? document.media.stream().limit(1).toList()
                                : document.signals);
    }

    private void parse(XMLStreamReader xml) throws XMLStreamException {
        String tier = "";
        List<String> references = List.of("", "", "", "");
        UnaryOperator<String> attribute = name -> Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
        while (xml.hasNext()) {
            switch (xml.next() == XMLStreamConstants.START_ELEMENT ? xml.getLocalName() : "") {
                case "MEDIA_DESCRIPTOR" ->
                    media.add(origin(attribute.apply("MEDIA_URL"), attribute.apply("TIME_ORIGIN")));
                case "LINKED_FILE_DESCRIPTOR" -> {
                    // ELAN links its own settings for a signal too, as XML.
                    if (!attribute.apply("LINK_URL").endsWith(".xml")) {
                        signals.add(origin(attribute.apply("LINK_URL"), attribute.apply("TIME_ORIGIN")));
                    }
                }
                case "TIME_SLOT" -> {
                    if (!attribute.apply("TIME_VALUE").isEmpty()) {
                        slotsS.put(attribute.apply("TIME_SLOT_ID"), seconds(attribute.apply("TIME_VALUE")));
                    }
                }
                case "TIER" -> tier = Table.name(attribute.apply("TIER_ID"));
                case "ALIGNABLE_ANNOTATION", "REF_ANNOTATION" ->
                    references = Stream.of("ANNOTATION_ID", "TIME_SLOT_REF1", "TIME_SLOT_REF2", "ANNOTATION_REF")
                            .map(attribute)
                            .toList();
                case "ANNOTATION_VALUE" -> {
                    String place = file.place() + ", line " + xml.getLocation().getLineNumber();
                    String value = Normalizer.normalize(xml.getElementText().strip(), Normalizer.Form.NFC);
                    annotations.add(new Annotation(
                            references.get(0),
                            tier,
                            references.get(1),
                            references.get(2),
                            references.get(3),
                            value,
                            place));
                }
                default -> {}
            }
        }
    }

    private static LabelFile.Origin origin(String url, String ms) {
        return new LabelFile.Origin(url.replace("%20", " "), ms.isEmpty() ? 0 : seconds(ms));
    }

    private static double seconds(String ms) {
        return Long.parseLong(ms) / 1000.0;
    }

    private List<Interval> intervals() {
        timeAligned();
        timeDependent();
        List<Interval> intervals = new ArrayList<>();
        for (Annotation annotation : annotations) {
            Extent extent = extents.get(annotation);
            if (extent == null) {
                file.warnings().count(file.place(), "annotations left out for having no times", 1);
            } else {
                intervals.add(new Interval(
                        Stamp.ofNumber(extent.startS, 1.0),
                        Stamp.ofNumber(extent.endS, 1.0),
                        annotation.tier,
                        annotation.value,
                        "",
                        "",
                        annotation.place));
            }
        }
        return intervals;
    }

    /** Annotations that are joined by slots without a time share the time between the slots around them. */
    private void timeAligned() {
        List<Annotation> chain = new ArrayList<>();
        for (Annotation annotation : annotations) {
            if (!chain.isEmpty() && !chain.get(chain.size() - 1).to.equals(annotation.from)) {
                chain.clear();
            }
            chain.add(annotation);
            Double startS = slotsS.get(chain.get(0).from);
            Double endS = slotsS.get(annotation.to);
            if (startS != null && endS != null) {
                divide(new Extent(startS, endS), chain);
                chain.clear();
            }
        }
    }

    /** The annotations of one tier that refer to the same parent share its time. */
    private void timeDependent() {
        Map<String, Map<String, List<Annotation>>> children = annotations.stream()
                .filter(annotation -> !annotation.parent.isEmpty())
                .collect(Collectors.groupingBy(
                        Annotation::parent, HashMap::new, Collectors.groupingBy(Annotation::tier)));
        Deque<Annotation> timed = new ArrayDeque<>(
                annotations.stream().filter(extents::containsKey).toList());
        while (!timed.isEmpty()) {
            Annotation parent = timed.remove();
            for (List<Annotation> parts :
                    children.getOrDefault(parent.id, Map.of()).values()) {
                divide(Objects.requireNonNull(extents.get(parent)), parts);
                timed.addAll(parts);
            }
            children.remove(parent.id);
        }
    }

    /** Equally, as ELAN shows them. */
    private void divide(Extent whole, List<Annotation> parts) {
        double stepS = (whole.endS - whole.startS) / parts.size();
        for (int i = 0; i < parts.size(); i++) {
            extents.put(
                    parts.get(i), new Extent(whole.startS + i * stepS, whole.endS - (parts.size() - 1 - i) * stepS));
        }
    }
}
