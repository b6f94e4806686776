package org.sagaimu.readers.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.sagaimu.data.BadInputException;

/** Names the formats that are not read, each with a way to convert it. */
public final class UnreadFormats {
    private static final String PANDAS = "Load it in Python and save its samples with pandas' DataFrame.to_csv";
    private static final Pattern EPOCHS = Pattern.compile(
            "(?i)Epoch Period \\(hh:mm:ss\\)\\W+(?!00:00:00)\\d\\d:\\d\\d:\\d\\d|\\baxis ?1\\W+axis ?2\\W+axis ?3\\b.*(steps|vector ?magnitude|\\bvm\\b)");

    /** @param magic matches the first bytes, one character each; empty if only the extension tells */
    private record Format(String extensions, String magic, String name, String remedy) {}

    private static final List<Format> FORMATS = List.of(
            new Format(
                    "",
                    "MATLAB \\d|\u0089HDF|\u0093NUMPY|(?i:([#%][^\\n]*\\n|\\s)*+@problemName)",
                    "a MATLAB, HDF5, NumPy or sktime file under another name",
                    "End its name with .mat, .h5, .npy or .ts"),
            new Format(
                    "arff",
                    "(?i)([#%][^\\n]*\\n|\\s)*+@relation",
                    "a Weka .arff file",
                    "Give the .ts file of the same data, or save its samples as CSV"),
            new Format(
                    "agd",
                    "",
                    "an ActiGraph .agd file of epoch counts, not samples",
                    "Give the .gt3x file, or export its raw data from ActiLife"),
            new Format(
                    "sqlite3?", "SQLite format 3", "an SQLite database", "Export its table with sqlite3 -header -csv"),
            new Format(
                    "",
                    "U[Qa].{9}(U[P-Z]|.{9}U[aq]|.{17}U[aq])",
                    "a WitMotion binary log",
                    "Play it back in WitMotion's PC software, and record that as text or CSV"),
            new Format("mtb", "\u00fa\u00ff", "an Xsens .mtb log", "Export it as text from MT Manager"),
            new Format(
                    "fit",
                    ".{8}\\.FIT",
                    "a Garmin FIT file",
                    "Convert it with the FIT SDK's FitCSVTool, and keep a row a sample"),
            new Format(
                    "datx",
                    "",
                    "an activPAL file",
                    "Export its uncompressed accelerometer data as CSV from PALanalysis"),
            new Format(
                    "edf|bdf",
                    "",
                    "a European Data Format file",
                    "Load it with pyedflib and save its samples with pandas' DataFrame.to_csv"),
            new Format(
                    "c3d",
                    "",
                    "a C3D motion capture file",
                    "Load it with ezc3d and save its analog channels with pandas' DataFrame.to_csv"),
            new Format(
                    "bag|mcap|db3",
                    "#ROSBAG|\u0089MCAP",
                    "a ROS bag",
                    "Export its IMU topic as CSV, with rostopic echo -p or with PlotJuggler"),
            new Format(
                    "avro",
                    "Obj\u0001",
                    "an Avro file, as Empatica's EmbracePlus writes",
                    "Load it with fastavro and save its samples with pandas' DataFrame.to_csv"),
            new Format("cbor", "", "a CBOR file, as Edge Impulse stores", "Export the project's data as JSON"),
            new Format(
                    "xls|ods",
                    "\u00d0\u00cf\u0011\u00e0",
                    "an .xls or OpenDocument workbook",
                    "Save it as .xlsx or CSV"),
            new Format("pkl|pickle|joblib|pth?|feather|arrow", "ARROW1", "a pickle, PyTorch or Arrow file", PANDAS),
            new Format(
                    "xdf",
                    "XDF:",
                    "a Lab Streaming Layer .xdf file",
                    "Load it with pyxdf and save its arrays with numpy.savez"),
            new Format(
                    "tdms", "TDSm", "a LabVIEW .tdms file", "Load it with npTDMS and save its arrays with numpy.savez"),
            new Format("rds|rdata", "", "an R data file", "Save its samples with write.csv in R"),
            new Format(
                    "7z|rar|tar|tgz|bz2|xz|zst|zip",
                    "7z\u00bc\u00af|Rar!|.{257}ustar|PK\u0003\u0004",
                    "an archive inside another, or not named .zip",
                    "Unpack it, and give the folder"),
            new Format(
                    "",
                    "\\s*(\\{\\s*\"|\\[\\s*[\\[{])",
                    "JSON of neither Edge Impulse nor Movesense, and not a list of flat records with an x, y and z",
                    PANDAS),
            new Format(
                    "bin",
                    "",
                    "a device's binary file, and not GENEActiv's",
                    "Export it as CSV with the vendor's software"));

    private UnreadFormats() {}

    /** The refusal of a file whose first bytes or extension show such a format. */
    public static Optional<BadInputException> refusal(SourceFile file) {
        String start;
        try (InputStream in = file.opener().open()) {
            start = new String(in.readNBytes(1 << 12), ISO_8859_1);
        } catch (IOException e) {
            return Optional.empty();
        }
        return FORMATS.stream()
                .filter(format -> !format.magic.isEmpty()
                        && Pattern.compile(format.magic, Pattern.DOTALL)
                                .matcher(start)
                                .lookingAt())
                // Many formats are zips inside.
                .filter(format -> !start.startsWith("PK") || byExtension(file).isEmpty())
                .findFirst()
                .or(() -> byExtension(file))
                .map(format ->
                        new BadInputException(file.place(), "it is not read, as it is " + format.name, format.remedy));
    }

    /** What a file's extension says that it is, for a warning. */
    public static Optional<String> name(SourceFile file) {
        return byExtension(file).map(Format::name);
    }

    private static Optional<Format> byExtension(SourceFile file) {
        int dot = file.name().lastIndexOf('.');
        String extension = file.name().substring(dot + 1).toLowerCase(Locale.ROOT);
        return FORMATS.stream()
                .filter(format -> dot >= 0 && !extension.isEmpty() && extension.matches(format.extensions))
                .findFirst();
    }

    /** The refusal of a table whose first lines show that it holds an actigraph's counts. */
    public static Optional<BadInputException> epochCounts(SourceFile file, List<String> lines) {
        return lines.stream().limit(20).anyMatch(line -> EPOCHS.matcher(line).find())
                ? Optional.of(new BadInputException(
                        file.place(),
                        "it holds activity counts by epoch, not samples",
                        "Give the .gt3x file, or export its raw data from ActiLife"))
                : Optional.empty();
    }
}
