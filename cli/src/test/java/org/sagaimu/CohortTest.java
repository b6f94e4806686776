package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.sagaimu.cli.internal.SagaCommand;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.cohort.ParticipantTask;
import org.sagaimu.pipeline.internal.measure.Workers;

/** A simulated night at 1 Hz in which Berlin's clocks go forward, from 21:00 to 06:00 by the wearer's watch. */
class CohortTest {
    private static final ZonedDateTime START = ZonedDateTime.parse("2024-03-30T21:00+01:00[Europe/Berlin]");

    /** Walking for an hour, then the desk until half past midnight, sleep with a turn every 50 minutes, and an hour of walking. */
    private static final int[] ENDS_S = {3600, 12_600, 25_200, 28_800};

    @TempDir
    static Path home;

    private static Path model;
    private static Path study;

    @BeforeAll
    static void simulate() throws IOException {
        Path labelled = Files.writeString(home.resolve("labelled.csv"), night(0, ZonedDateTime::toEpochSecond, true));
        assertThat(Cli.succeed(
                                "train",
                                labelled,
                                "--task activity --method features --split time --acc-unit g --set window.rate_hz=1 --set window.length=20 --set split.ratios=[1,0,1] --out",
                                home.resolve("run"))
                        .err())
                .containsPattern("Left out 2 h (29|30) min in which a device was not worn");
        model = home.resolve("run/model.safetensors");
        study = Files.createDirectory(home.resolve("study"));
        Files.writeString(study.resolve("offset.csv"), night(1, ZonedDateTime::toOffsetDateTime, false));
        Files.writeString(study.resolve("epoch.csv"), night(2, ZonedDateTime::toEpochSecond, false));
        Files.writeString(study.resolve("broken.csv"), "time,acc_x\n1,2\n");
        Files.writeString(
                study.resolve("manifest.csv"),
                "file,user,acc_unit\noffset.csv,ann,g\nbroken.csv,ann,g\nepoch.csv,\u0633\u0627\u0631\u0629,g\n");
    }

    private static String night(long seed, Function<ZonedDateTime, Object> clock, boolean labelled) {
        Random random = new Random(seed);
        StringBuilder table = new StringBuilder("time_s,acc_x,acc_y,acc_z" + (labelled ? ",activity\n" : "\n"));
        for (int second = 0; second < ENDS_S[3]; second++) {
            boolean walks = second < ENDS_S[0] || second >= ENDS_S[2];
            boolean sleeps = !walks && second >= ENDS_S[1];
            double noise = walks ? 0.3 : sleeps && (second - ENDS_S[1]) % 3000 < 10 ? 0.1 : 0.003;
            String time =
                    clock.apply(START.plusSeconds(second)).toString().replaceFirst("(T\\d\\d:\\d\\d)\\+", "$1:00+");
            table.append(time)
                    .append(',')
                    .append((float) (noise * random.nextGaussian()))
                    .append(',')
                    .append((float) (noise * random.nextGaussian()))
                    .append(',')
                    .append((float) (1 + noise * random.nextGaussian()))
                    .append(!labelled ? "" : walks ? ",walk" : sleeps ? ",sleep" : ",")
                    .append('\n');
        }
        return table.toString();
    }

    private static Map<String, Double> minutes(Path table) throws IOException {
        return Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> line.split(","))
                .collect(Collectors.toMap(
                        row -> row[0] + " " + row[1] + " " + row[2], row -> Double.parseDouble(row[3])));
    }

    private static void assertTrueNight(Map<String, Double> minutes, String user) {
        Map.of("30 walk", 60, "30 sleep", 0, "30 not worn", 120, "31 walk", 60, "31 sleep", 210, "31 not worn", 30)
                .forEach((key, expected) -> assertThat(minutes.get(user + " 2024-03-" + key))
                        .as(key)
                        .isCloseTo(expected, within(1.5)));
    }

    @Test
    void totalsAreByTheWearersOwnDayAndABadFileIsNamed(@TempDir Path out) throws IOException {
        Cli result = Cli.succeed("predict", model, study, "--totals", out.resolve("totals.csv"));

        assertThat(out.resolve("totals.csv")).content().startsWith("user,day,label,minutes,bouts\n");
        assertTrueNight(minutes(out.resolve("totals.csv")), "ann");
        assertThat(minutes(out.resolve("totals.csv")).get("\u0633\u0627\u0631\u0629 2024-03-30 not worn"))
                .as("by the day in UTC")
                .isCloseTo(150, within(1.5));
        assertThat(result.err()).containsPattern("Left out of the totals: .*broken.csv");
        assertThat(out.toFile().list()).containsExactly("totals.csv");
        assertThat(Cli.refusal("predict", model, study, "--totals", out.resolve("totals.csv")))
                .contains("--overwrite");
        assertThat(Cli.refusal("predict", model, study, "--overwrite --totals", study.resolve("epoch.csv")))
                .contains("would replace");
    }

    @Test
    void aZoneGivesCountsOfSecondsTheirDaysAndDates(@TempDir Path out) throws IOException {
        Cli.succeed("predict", model, study, "--zone Europe/Berlin --totals", out.resolve("totals.csv"));
        assertTrueNight(minutes(out.resolve("totals.csv")), "\u0633\u0627\u0631\u0629");

        assertThat(Cli.succeed(
                                "predict",
                                model,
                                study.resolve("epoch.csv"),
                                "--acc-unit g --bouts --dates --zone Europe/Berlin")
                        .out())
                .contains("\n2024-03-30T21:00:00.000+01:00,", ",2024-03-31T06:00:00.000+02:00,walk");
        assertThat(Cli.refusal("predict", model, study, "--zone Berlin")).contains("no time zone");
    }

    @Test
    void anInterruptedCohortGoesOnToTheSameTable(@TempDir Path out) throws IOException {
        Cli.succeed("predict", model, study, "--totals", out.resolve("whole.csv"));
        Workers failing = new Workers() {
            @Override
            public String predict(ParticipantTask task, Machine machine) {
                if (!task.participant().name().equals("ann")) {
                    throw new BadInputException("the machine", "it went down", "Try again");
                }
                return task.run(machine);
            }
        };
        assertThat(SagaCommand.execute(
                        failing,
                        "predict",
                        model.toString(),
                        study.toString(),
                        "--totals",
                        out.resolve("resumed.csv").toString()))
                .isEqualTo(2);

        assertThat(Cli.succeed("predict", model, study, "--totals", out.resolve("resumed.csv"))
                        .err())
                .contains("Resuming: 1 of 2");
        assertThat(out.resolve("resumed.csv")).hasSameBinaryContentAs(out.resolve("whole.csv"));
    }

    @Test
    void aGivenMinuteCanBeFoundAndAPhoneHidesNoNumber(@TempDir Path out) {
        Path page = out.resolve("timeline.html");
        Cli.succeed(
                "predict", model, study, "--zone Europe/Berlin --totals", out.resolve("totals.csv"), "--report", page);
        assertThat(page).content().contains("broken.csv", "model.safetensors");
        ChromeDriver browser = Chromium.start(out);
        try {
            browser.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", 390, "height", 800, "deviceScaleFactor", 1, "mobile", false));
            browser.get(page.toUri().toString());
            browser.findElements(By.cssSelector(".row svg")).get(1).sendKeys(Keys.ENTER);
            browser.findElement(By.cssSelector(".timeline input")).sendKeys("05:17\n");
            assertThat(browser.findElement(By.cssSelector("[aria-current]")).getText())
                    .matches("0[45]:(00|59):\\d\\d to 06:00:00 walk");
            assertThat(browser.findElement(By.className("axis")).getText()).contains("05:1");

            for (Path report : List.of(page, home.resolve("run/report.html"))) {
                browser.get(report.toUri().toString());
                assertThat(browser.executeScript("""
        document.querySelectorAll('details').forEach(part => part.open = true);
        return document.documentElement.scrollWidth <= innerWidth && [...document.querySelectorAll('td')].every(cell => {
          cell.scrollIntoView({inline: 'end', block: 'center'});
          const box = cell.getBoundingClientRect();
          return [box.left + 9, box.right - 9].every(x => cell.contains(document.elementFromPoint(x, (box.top + box.bottom) / 2)));
        })""")).as(report.toString()).isEqualTo(true);
            }
        } finally {
            browser.quit();
        }
    }

    @Test
    void aReportOpensWithTheScoreItsChanceLevelAndItsInterval() {
        assertThat(home.resolve("run/report.html"))
                .content()
                .containsPattern(
                        "(?s)class=\"answer\">.{0,40}macro-F1 of .*guessing would give 0.50.*95% interval from.*Next, ");
    }

    @Test
    void aDropoutDoesNotInterruptNonWear(@TempDir Path out) throws IOException {
        List<String> rows = Files.readAllLines(study.resolve("offset.csv"));
        Path lossy = Files.write(
                out.resolve("lossy.csv"),
                IntStream.range(0, rows.size())
                        .filter(row -> row % 3000 < 2940)
                        .mapToObj(rows::get)
                        .toList());

        Cli.succeed("predict", model, lossy, "--acc-unit g --totals", out.resolve("totals.csv"));

        assertThat(minutes(out.resolve("totals.csv")).get("lossy.csv 2024-03-30 not worn"))
                .isCloseTo(118, within(1.5));
    }
}
