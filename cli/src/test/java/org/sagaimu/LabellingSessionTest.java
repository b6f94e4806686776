package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sagaimu.api.internal.labelling.LabelSheet;
import org.sagaimu.api.internal.labelling.Labelling;
import org.sagaimu.api.internal.labelling.LabellingSession;
import org.sagaimu.api.internal.labelling.Mark;
import org.sagaimu.api.internal.labelling.PageState;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.downstream.internal.labelling.ActiveLearner;
import org.sagaimu.downstream.internal.labelling.Answer;
import org.sagaimu.downstream.internal.labelling.TimeRange;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;

/** The answers, their history and the questions, without a browser. A new session is what a restart makes. */
class LabellingSessionTest {
    private static final String HEADER = "recording,start,end,activity\n";

    @TempDir
    static Path home;

    private static Labelling labelling;
    private static Path table;
    private static Path history;

    /** Twenty simulated minutes, on a clock from zero: waves of two speeds take turns for 40 s, and 12 s from 810 s on are a shake. */
    @BeforeAll
    static void record() throws IOException {
        Random noise = new Random(1);
        StringBuilder samples = new StringBuilder("time_s,acc_x (g),acc_y (g),acc_z (g)\n");
        for (int t = 0; t < 24_000; t++) {
            String kind = truth(t / 20.0);
            double wave = 0.5 * Math.sin(t * (kind.equals("slow") ? 0.3 : kind.equals("fast") ? 0.9 : 2.2));
            samples.append(String.format(
                    Locale.ROOT,
                    "%.2f,%.3f,%.3f,%.3f%n",
                    t / 20.0,
                    (kind.equals("shake") ? 0 : wave) + 0.03 * noise.nextGaussian(),
                    (kind.equals("shake") ? wave : 0) + 0.03 * noise.nextGaussian(),
                    1 + 0.03 * noise.nextGaussian()));
        }
        Path data = Files.writeString(
                        Files.createDirectory(home.resolve("data")).resolve("a.csv"), samples)
                .getParent();
        table = home.resolve("labels.csv");
        history = home.resolve(".labels.csv.history");
        labelling = Labelling.open(
                Input.of(data),
                Overrides.NONE
                        .withText("task = 'activity'\nmethod = 'features'", "the test")
                        .resolve(),
                table,
                new Machine(1, Progress.silent()));
    }

    private static String truth(double timeS) {
        return timeS >= 810 && timeS < 822 ? "shake" : timeS % 80 < 40 ? "slow" : "fast";
    }

    @BeforeEach
    void forgetTheAnswers() throws IOException {
        Files.deleteIfExists(table);
        Files.deleteIfExists(history);
    }

    private static LabellingSession session() {
        return new LabellingSession(
                labelling, new LabelSheet(home.resolve("labels-audit.csv"), "activity"), Progress.silent());
    }

    private static Mark mark(double startS, double endS, String label) {
        return new Mark(Mark.Kind.ANSWER, new LabelSheet.Row("a.csv", startS, endS, label));
    }

    private static PageState add(LabellingSession session, Mark mark, Mark... seen) {
        return session.add(List.of(mark), List.of(), List.of(seen), "tab");
    }

    private static PageState undo(LabellingSession session) {
        List<PageState.Step> done = session.state().done();
        return session.reverse(done.get(done.size() - 1).id(), false, "tab");
    }

    @Test
    void questionsAreMostOfOneBoutAndFindTheRareOne() {
        LabellingSession session = session();
        List<TimeRange> asked = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            TimeRange time = session.state().question().time();
            asked.add(time);
            add(session, mark(time.startS(), time.endS(), truth(time.middleS())));
        }
        assertThat(asked).allMatch(time -> truth(time.startS()).equals(truth(time.endS())));
        assertThat(asked.get(0).durationS()).isBetween(30.0, 40.0);
        assertThat(asked).map(time -> truth(time.middleS())).contains("slow", "fast", "shake");
        Answer next = session.state().question();
        assertThat(next.label()).isEqualTo(truth(next.time().middleS()));
    }

    @Test
    void noAnswerIsAskedAgainAfterARestartHoweverShortItIs() {
        add(session(), mark(231.5, 236.5, "none of these"));
        List<Answer> questions = new ActiveLearner(labelling.intervals())
                .with(List.of(new Answer(session().state().answers().get(0).time(), "none of these")))
                .suggest(200);
        assertThat(questions)
                .hasSize(200)
                .noneMatch(one -> one.time().startS() < 236.5 && one.time().endS() > 231.5);
    }

    @Test
    void anAnswerTakesItsTimeOnlyFromAnswersThatThePersonHasSeen() {
        LabellingSession session = session();
        add(session, mark(0, 30, "walk"));
        assertThatThrownBy(() -> add(session, mark(10, 20, "sit"))).hasMessageContaining("another tab");
        add(session, mark(10, 20, "sit"), mark(0, 30, "walk"));
        assertThat(table)
                .hasContent(HEADER + "a.csv,0.000,10.000,walk\na.csv,20.000,30.000,walk\na.csv,10.000,20.000,sit\n");
        undo(session());
        assertThat(table).hasContent(HEADER + "a.csv,0.000,30.000,walk\n");
    }

    @Test
    void aClassKeepsItsKeyThroughDeletionsRenamingsAndRestarts() {
        LabellingSession session = session();
        Stream.of(mark(90, 95, "z"), mark(50, 55, "y"), mark(10, 15, "x"), mark(20, 25, "X"))
                .forEach(mark -> add(session, mark));
        session.delete(mark(90, 95, "z"), "tab");
        session.rename("x", "a", "tab");
        assertThat(session().state().classes())
                .map(one -> one.slot() + one.name())
                .containsExactly("1y", "2a");
        assertThat(undo(session()).classes())
                .map(one -> one.slot() + one.name())
                .containsExactly("1y", "2x");
    }

    @Test
    void anEditByHandIsTakenOverAndWhatItOverwroteCanBeBroughtBack() throws IOException {
        LabellingSession session = session();
        add(session, mark(0, 10, "walk"));
        Files.writeString(
                table,
                "recording,start,end,note,activity\na.csv,50,60,hill,run\na.csv,55,65,,sit\na.csv,70,75,,N/A\nb.csv,1,2,,run\n");
        assertThat(session.state().classes()).map(PageState.LabelClass::name).containsExactly("run", "sit");
        assertThat(String.join("\n", session.state().warnings()))
                .contains("another class", "missing value", "no recording");
        undo(session);
        assertThat(table)
                .hasContent("recording,start,end,note,activity\na.csv,50.000,60.000,hill,\na.csv,0.000,10.000,,walk\n");
    }

    @Test
    void aStoredHistoryIsUndoneAndADamagedOneCostsNoAnswer() throws IOException {
        Files.writeString(table, HEADER + "a.csv,0.000,10.000,stroll\n");
        Files.copy(Path.of("src/test/resources/label-history-1.json"), history);
        assertThat(undo(session()).classes())
                .map(one -> one.slot() + one.name())
                .containsExactly("1walk");
        assertThat(table).hasContent(HEADER + "a.csv,0.000,10.000,walk\n");
        Files.writeString(history, "{\"format\": 1, \"histo");
        assertThat(session().state().answers()).hasSize(1);
        Files.writeString(history, "{\"format\": 2, \"steps\": []}");
        assertThatThrownBy(LabellingSessionTest::session).hasMessageContaining("a later release");
    }
}
