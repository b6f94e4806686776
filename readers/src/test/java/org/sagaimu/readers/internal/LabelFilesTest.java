package org.sagaimu.readers.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sagaimu.readers.internal.Tables.labels;
import static org.sagaimu.readers.internal.Tables.load;
import static org.sagaimu.readers.internal.Tables.table;
import static org.sagaimu.readers.internal.Tables.warnings;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.ReadOptions;

/** Each file says that a recording of six seconds is two of walking and then four of sitting. */
class LabelFilesTest {
    static final Map<String, String> FILES = new TreeMap<>(Map.ofEntries(
            Map.entry("typed.csv", "start,end,activity\n0:00,0:02,walk\n0:02,0:06,sit\n"),
            Map.entry("other-unit.csv", "start,end,activity\n0,2000,walk\n2000,6000,sit\n"),
            Map.entry("named.csv", "start_ms,end_ms,activity\n0,2000,walk\n2000,6000,sit\n"),
            Map.entry("durations.tsv", "onset\tduration\tactivity\n0\t2\twalk\n2\t4\tsit\n"),
            Map.entry("audacity.txt", "0.000000\t2.000000\twalk\n\\\t10.0\t20.0\n2.000000\t6.000000\tsit\n"),
            Map.entry(
                    "elan.txt",
                    "Begin Time - hh:mm:ss.ms\tBegin Time - msec\tEnd Time - hh:mm:ss.ms\tEnd Time - msec\tactivity\n00:00:00.000\t0\t00:00:02.000\t2000\twalk\n00:00:02.000\t2000\t00:00:06.000\t6000\tsit\n"),
            Map.entry(
                    "elan-default.txt",
                    "activity\t\t00:00:00.000\t0.0\t00:00:02.000\t2.0\t00:00:02.000\t2.0\twalk\nactivity\t\t00:00:02.000\t2.0\t00:00:06.000\t6.0\t00:00:04.000\t4.0\tsit\n"),
            Map.entry("elan-ms.txt", "activity\tAnn\t0\t2000\t2000\twalk\nactivity\tAnn\t2000\t6000\t4000\tsit\n"),
            Map.entry("elan.eaf", """
                <?xml version="1.0" encoding="UTF-8"?>
                <ANNOTATION_DOCUMENT><TIME_ORDER><TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="0"/>
                <TIME_SLOT TIME_SLOT_ID="b" TIME_VALUE="2000"/><TIME_SLOT TIME_SLOT_ID="c" TIME_VALUE="6000"/></TIME_ORDER>
                <TIER TIER_ID="Activity"><ANNOTATION><ALIGNABLE_ANNOTATION TIME_SLOT_REF1="a" TIME_SLOT_REF2="b">
                <ANNOTATION_VALUE>walk</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION>
                <ANNOTATION><ALIGNABLE_ANNOTATION TIME_SLOT_REF1="b" TIME_SLOT_REF2="c">
                <ANNOTATION_VALUE>sit</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER></ANNOTATION_DOCUMENT>
                """),
            Map.entry(
                    "boris.csv",
                    "Observation id,Subject,Behavior,Behavior type,Start (s),Stop (s),Comment start\nrec,p1,walk,STATE,0.0,2.0,\nrec,p1,sit,STATE,2.0,6.0,\nother,p1,lie,STATE,0.0,6.0,\n"),
            Map.entry(
                    "boris-events.csv",
                    "Observation id,rec\n\nTime,Behavior,Status\n0.0,walk,START\n1.0,cough,POINT\n2.0,walk,STOP\n2.0,sit,START\n6.0,sit,STOP\n"),
            Map.entry("studio-min.json", """
                [{"csv":"/data/upload/1/0a1b2c3d-other.csv","label":[{"start":0,"end":6,"timeserieslabels":["lie"]}]},
                 {"csv":"/data/upload/1/9f8e7d6c-rec.csv","label":[{"start":0,"end":2,"timeserieslabels":["walk"]},{"start":2,"end":6,"timeserieslabels":["sit"]}]}]
                """),
            Map.entry("studio.csv", """
    annotation_id,csv,label
    1,/data/upload/1/0a1b2c3d-rec.csv,"[{""start"": 0, ""end"": 2, ""timeserieslabels"": [""walk""]}, {""start"": 2, ""end"": 6, ""timeserieslabels"": [""sit""]}]"
    """),
            Map.entry("studio-truth.json", """
    [{"annotations":[{"ground_truth":true,"result":[{"value":{"start":0,"end":2,"labels":["walk"]}},{"value":{"start":2,"end":6,"labels":["sit"]}}]},
    {"ground_truth":false,"result":[{"value":{"start":0,"end":6,"labels":["lie"]}}]}]}]
    """),
            Map.entry("studio-video.json", """
    [{"video":"a.mp4","fps":10,"videoLabels":[{"ranges":[{"start":1,"end":20}],"timelinelabels":["walk"]},{"ranges":[{"start":21,"end":60}],"timelinelabels":["sit"]}]}]
    """),
            Map.entry("studio.json", """
                [{"data":{"audio":"a.wav"},"annotations":[{"result":[{"from_name":"label","value":{"start":0,"end":2,"labels":["walk"]}},
                 {"from_name":"label","value":{"start":2,"end":6,"labels":["sit"]}}]}]}]
                """)));

    @TempDir
    Path folder;

    static Stream<String> names() {
        return FILES.keySet().stream();
    }

    private Path recording(double startS) {
        return Tables.write(
                folder.resolve("rec.csv"), table("time_s,ax,ay,az", 120, i -> startS + i / 20.0 + ",0,0,1"));
    }

    private Dataset listed(String name, String text) {
        Tables.write(folder.resolve(name), text);
        Tables.write(folder.resolve("manifest.csv"), "file,intervals\nrec.csv," + name + "\n");
        return load(folder);
    }

    private static void assertLabelled(Dataset data) {
        assertThat(data.trackNames()).containsExactly("activity");
        assertThat(labels(data, "activity")).containsExactly("walk", "walk", "sit", "sit", "sit", "sit");
    }

    @ParameterizedTest
    @MethodSource("names")
    void aManifestTakesEachOnAnyClock(String name) {
        for (double startS : new double[] {0, 1.7e9}) {
            recording(startS);
            assertLabelled(listed(name, FILES.get(name)));
        }
    }

    @ParameterizedTest
    @MethodSource("names")
    void theLabelsOptionTakesTheFilesOfTools(String name) {
        Path labels = Tables.write(folder.resolve(name), FILES.get(name));
        if (FILES.get(name).startsWith("start,end")) {
            labels = Tables.write(labels, "start,end,activity\n0,2,walk\n2,6,sit\n");
        }
        assertLabelled(Datasets.load(recording(0), ReadOptions.NONE, Tables.WINDOWS, labels));
    }

    @Test
    void anotherUnitGetsAWarningAndAnOpenEndDoesNot() {
        recording(0);
        assertThat(warnings(listed("i.csv", FILES.get("other-unit.csv")))).contains("1000 times past the recording");
        Dataset open = listed("i.csv", "start,end,activity\n0,2,walk\n2,5999,sit\n");
        assertLabelled(open);
        assertThat(warnings(open)).doesNotContain("intervals");
    }

    @Test
    void framesAreNotTakenForTimes() {
        recording(0);
        assertThatThrownBy(() -> listed("i.csv", "start_frame,end_frame,activity\n0,60,walk\n"))
                .hasMessageContaining("rather than frames");
    }

    @Test
    void timesOfDayLabelADatedRecording() {
        Tables.write(
                folder.resolve("rec.csv"),
                table("time,ax,ay,az", 120, i -> "2024-03-05 14:07:%06.3f,0,0,1".formatted(i / 20.0)));
        assertLabelled(listed("i.csv", "start,end,activity\n14:07:00,14:07:02,walk\n14:07:02,14:08:00,sit\n"));
    }

    @Test
    void theManifestChoosesAmongSubjects() {
        recording(0);
        assertThatThrownBy(
                        () -> listed(
                                "i.csv",
                                "Time,Subject,Behavior,Status\n0,p1,walk,START\n0,p2,walk,START\n2,p1,walk,STOP\n2,p1,sit,START\n6,p1,sit,STOP\n6,p2,walk,STOP\n"))
                .hasMessageContaining("2 subjects (p1, p2)");
        Tables.write(folder.resolve("manifest.csv"), "file,intervals,user\nrec.csv,i.csv,p1\n");
        assertThat(labels(load(folder), "activity")).containsExactly("walk", "walk", "sit", "sit", "sit", "sit");
    }

    @Test
    void categoriesAreTracksWhereTheyOverlap() {
        recording(0);
        String events = "Behavior,Behavioral category,Start (s),Stop (s)\nwalk,moving,0,2\nsit,posture,2,6\n";
        assertLabelled(listed("i.csv", events));
        Dataset data = listed("i.csv", events + "pant,mouth,1,3\n");
        assertThat(labels(data, "mouth")).containsExactly("none", "pant", "pant", "none", "none", "none");
        assertThat(labels(data, "moving")).startsWith("walk", "walk", "none");
    }

    @Test
    void otherOverlapsAreCounted() {
        recording(0);
        assertThat(warnings(listed("i.csv", "start,end,activity\n0,6,walk\n2,6,sit\n")))
                .contains("replace it there: 1");
    }

    @Test
    void elanCountsFromTheOriginOfTheLinkedRecording() {
        recording(0);
        String header =
                "<HEADER><LINKED_FILE_DESCRIPTOR LINK_URL=\"file:///other.csv\"/><LINKED_FILE_DESCRIPTOR LINK_URL=\"file:///rec.csv\" TIME_ORIGIN=\"1000\"/></HEADER>";
        assertThat(labels(
                        listed("i.eaf", FILES.get("elan.eaf").replace("<TIME_ORDER>", header + "<TIME_ORDER>")),
                        "activity"))
                .containsExactly("none", "walk", "walk", "sit", "sit", "sit");
    }

    @Test
    void dependentTiersDivideTheirParentsTime() {
        recording(0);
        String annotation =
                "<ANNOTATION><%s_ANNOTATION %s><ANNOTATION_VALUE>%s</ANNOTATION_VALUE></%1$s_ANNOTATION></ANNOTATION>";
        String tiers = "<TIER TIER_ID=\"side\">" + annotation.formatted("REF", "ANNOTATION_REF=\"p\"", "left")
                + annotation.formatted("REF", "ANNOTATION_REF=\"p\"", "right")
                + "</TIER><TIER TIER_ID=\"phase\">"
                + annotation.formatted("ALIGNABLE", "TIME_SLOT_REF1=\"b\" TIME_SLOT_REF2=\"u\"", "down")
                + annotation.formatted(
                        "ALIGNABLE", "ANNOTATION_ID=\"p\" TIME_SLOT_REF1=\"u\" TIME_SLOT_REF2=\"c\"", "up")
                + "</TIER>";
        Dataset data = listed("i.eaf", FILES.get("elan.eaf").replace("</TIER>", "</TIER>" + tiers));
        assertThat(labels(data, "phase")).containsExactly("none", "none", "down", "down", "up", "up");
        assertThat(labels(data, "side")).endsWith("none", "left", "right");
    }
}
