package org.sagaimu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Point;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.sagaimu.core.internal.Parallel;

/** The command runs in processes of its own, and serves its page on the loopback address. */
@Timeout(300)
class LabelPageTest {
    @TempDir
    static Path home;

    private static final List<Process> COMMANDS = new ArrayList<>();
    private static Path data;
    private static Path table;

    /** Of two commands that share the table. */
    private static URI first;

    private static URI second;

    @BeforeAll
    static void serve() throws IOException {
        table = home.resolve("labels.csv");
        data = WaveSessions.write(home.resolve("data"), 3);
        Files.writeString(
                data.resolve("manifest.csv"), "file,user,video\nu0.csv,u0,\nu1.csv,u1,text.mp4\nu2.csv,u2,link.mp4\n");
        Files.writeString(data.resolve("text.mp4"), "no video");
        Files.createSymbolicLink(data.resolve("link.mp4"), Files.writeString(home.resolve("outside.mp4"), "private"));
        List<Process> both = List.of(start(), start());
        first = address(both.get(0));
        second = address(both.get(1));
    }

    private static Process start() throws IOException {
        COMMANDS.add(Cli.process(
                        List.of("--add-modules=jdk.incubator.vector", "-XX:TieredStopAtLevel=1"),
                        "label",
                        data,
                        "--task activity --threads 1 --set method=features --labels",
                        table,
                        "--out",
                        home.resolve("run"))
                .redirectError(
                        ProcessBuilder.Redirect.appendTo(home.resolve("log").toFile()))
                .start());
        return COMMANDS.get(COMMANDS.size() - 1);
    }

    private static URI address(Process command) throws IOException {
        String line = command.inputReader().readLine();
        assertThat(line).as(Files.readString(home.resolve("log"))).startsWith("Open http://127.0.0.1:");
        return URI.create(line.substring("Open ".length()));
    }

    @AfterAll
    static void stop() throws InterruptedException {
        for (Process command : COMMANDS) {
            command.destroyForcibly().waitFor();
        }
    }

    @BeforeEach
    void forgetTheAnswers() throws IOException {
        for (String name : List.of("labels.csv", "labels-audit.csv", ".labels.csv.history")) {
            Files.deleteIfExists(home.resolve(name));
        }
    }

    /** Sends one request to a command's own port, with headers that an HTTP client would not let a test choose. */
    private static String request(URI server, String line, String headers, String body) {
        try (Socket socket = new Socket(server.getHost(), server.getPort())) {
            socket.getOutputStream()
                    .write((line + " HTTP/1.1\r\n" + headers + "\r\nConnection: close\r\nContent-Length: "
                                    + body.length() + "\r\n\r\n" + body)
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String answer(int offsetS, String label) {
        return """
                {"tab":"t","replaced":[],"seen":[],"marks":[{"kind":"ANSWER","row":{"recording":"u0.csv","start_s":%d,"end_s":%d,"label":"%s"}}]}""".formatted(WaveSessions.START_S + offsetS, WaveSessions.START_S + offsetS + 1, label);
    }

    @Test
    void onlyThePageItselfIsServedAndHalfARequestHoldsUpNothing() throws IOException {
        String host = "Host: " + first.getAuthority();
        String post = "POST " + first.getPath() + "add";
        String answer = answer(0, "=1+1");
        assertThat(request(first, "POST /" + "0".repeat(32) + "/add", host, answer))
                .startsWith("HTTP/1.1 403");
        assertThat(request(first, post, "Host: other.invalid:" + first.getPort(), answer))
                .startsWith("HTTP/1.1 403");
        assertThat(request(first, post, host + "\r\nOrigin: http://other.invalid", answer))
                .startsWith("HTTP/1.1 403");
        assertThat(List.of("{", "{}", answer(0, "N/A"), answer(9999, "late")))
                .allMatch(body -> request(first, post, host, body).startsWith("HTTP/1.1 400"));
        assertThat(request(first, "GET " + first.getPath() + "clip?recording=2", host, ""))
                .contains("leads out of the dataset")
                .doesNotContain("private");
        assertThat(table).doesNotExist();

        List<Socket> stalled = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            stalled.add(new Socket(first.getHost(), first.getPort()));
            stalled.get(i).getOutputStream().write("GET / HT".getBytes(UTF_8));
        }
        // A tunnel passes on the headers that the browser wrote for its own end.
        assertThat(request(first, post, "Host: localhost:8080\r\nOrigin: http://localhost:8080", answer))
                .startsWith("HTTP/1.1 200");
        for (Socket socket : stalled) {
            socket.close();
        }
        assertThat(table).content().hasLineCount(2).endsWith(",'=1+1\n");
    }

    @Test
    void twoCommandsOnOneTableSaveExactlyWhatTheyAcknowledge() throws IOException {
        List<String> acknowledged = Collections.synchronizedList(new ArrayList<>());
        // Half of the seconds are answered by both.
        Parallel.forEach(
                List.of(first, second),
                2,
                server -> IntStream.range(0, 16).forEach(i -> {
                    String label = server == first ? "first" : "second";
                    int offsetS = 2 * i + (server == first ? 0 : i % 2);
                    if (request(server, "POST " + server.getPath() + "add", "Host: localhost", answer(offsetS, label))
                            .startsWith("HTTP/1.1 200")) {
                        acknowledged.add((WaveSessions.START_S + offsetS) + ".000 " + label);
                    }
                }));
        assertThat(rows(table))
                .map(row -> row[1] + " " + row[4])
                .hasSize(24)
                .containsExactlyInAnyOrderElementsOf(acknowledged);
    }

    private static List<String[]> rows(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
    }

    private static List<String> labels() throws IOException {
        return rows(table).stream().map(row -> row[4]).toList();
    }

    @Test
    void aPersonAnswersCorrectsTrainsAndComesBack() throws Exception {
        try (LabelBrowser page = new LabelBrowser(home)) {
            page.open(second);
            answerQuestions(page);
            correctAndRename(page);
            labelFreely(page);
            useTwoTabs(page);
            train(page);
            restart(page);
        }
    }

    private static String truth(LabelBrowser page) {
        return WaveSessions.classAt((page.selectedS("start") + page.selectedS("end")) / 2);
    }

    private void answerQuestions(LabelBrowser page) throws Exception {
        double endS = page.selectedS("end");
        page.actions()
                .dragAndDropBy(page.driver.findElement(By.cssSelector(".handle.end_s")), -60, 0)
                .perform();
        double draggedS = page.selectedS("end");
        page.driver.manage().window().setSize(new Dimension(1400, 1000));
        page.type("upstairs");
        assertThat(table).doesNotExist();
        page.type(Keys.ENTER);
        assertThat(page.text("saved")).startsWith("Saved upstairs in u");
        assertThat(Double.parseDouble(rows(table).get(0)[2]))
                .isCloseTo(draggedS, within(1e-3))
                .isLessThan(endS - 1);
        page.typeWith(Keys.CONTROL, "z");
        assertThat(labels()).isEmpty();

        for (int question = 0; question < 7; question++) {
            page.element("name").sendKeys(truth(page), Keys.ENTER);
            page.settle();
        }
        assertThat(rows(home.resolve("labels-audit.csv"))).hasSize(1);
        assertThat(labels()).hasSize(6).containsAll(WaveSessions.CLASSES);
        assertThat(page.driver.findElements(By.tagName("b"))).isEmpty();

        WebElement accept = page.element("accept");
        Point place =
                page.driver.findElement(By.cssSelector("#classes :last-child")).getLocation();
        String truth = truth(page);
        page.actions()
                .pause(400)
                .moveToElement(accept)
                .click()
                .pause(150)
                .click()
                .perform();
        page.settle();
        assertThat(labels()).hasSize(7).endsWith(truth);
        assertThat(page.driver
                        .findElement(By.cssSelector("#classes :last-child"))
                        .getLocation())
                .isEqualTo(place);
    }

    private void correctAndRename(LabelBrowser page) throws IOException {
        List<String> before = labels();
        String[] last = rows(table).get(6);
        page.element("answers").sendKeys(Keys.HOME, Keys.ENTER);
        page.settle();
        page.type(Keys.ARROW_LEFT);
        page.typeWith(Keys.SHIFT, Keys.ARROW_RIGHT);
        page.type("0");
        String[] corrected = rows(table).get(6);
        assertThat(labels()).hasSize(7).endsWith("none of these");
        assertThat(corrected[1]).isGreaterThan(last[1]);
        assertThat(corrected[2]).isLessThan(last[2]);
        page.element("answers").sendKeys(Keys.HOME, Keys.DELETE);
        page.settle();
        assertThat(labels()).isEqualTo(before.subList(0, 6));

        rename(page, "slow", "stroll");
        rename(page, "fast", "STROLL");
        assertThat(labels())
                .isEqualTo(before.subList(0, 6).stream()
                        .map(label -> label.replaceAll("slow|fast", "stroll"))
                        .toList());
        IntStream.range(0, 4).forEach(step -> page.typeWith(Keys.CONTROL, "z"));
        assertThat(labels()).isEqualTo(before);
    }

    private static void rename(LabelBrowser page, String from, String to) {
        page.driver
                .findElement(By.cssSelector("#rename-from [value=" + from + "]"))
                .click();
        page.element("rename-to").sendKeys(to, Keys.ENTER);
        page.settle();
    }

    private void labelFreely(LabelBrowser page) throws IOException {
        page.driver.findElement(By.cssSelector("#recording [value='1']")).click();
        LabelBrowser.await(() -> page.text("clip-note").contains("cannot play")
                && page.selected("kind").equals("free"));
        WebElement timeline = page.element("timeline");
        // The axis starts 68 pixels in and ends 4 before the edge, and Selenium counts from the middle.
        int width = timeline.getSize().getWidth();
        IntUnaryOperator x = seconds -> 68 + (width - 72) * seconds / 160 - width / 2;
        page.actions()
                .moveToElement(timeline, x.applyAsInt(103), 0)
                .clickAndHold()
                .moveToElement(timeline, x.applyAsInt(111), 0)
                .release()
                .perform();
        page.settle();
        page.type("Wave", Keys.ENTER);
        assertThat(rows(table))
                .filteredOn(row -> row[4].equals("Wave"))
                .singleElement()
                .satisfies(row -> {
                    assertThat(row[0]).isEqualTo("u1.csv");
                    assertThat(Double.parseDouble(row[1]) - WaveSessions.START_S)
                            .isCloseTo(103, within(0.5));
                    assertThat(Double.parseDouble(row[2]) - WaveSessions.START_S)
                            .isCloseTo(111, within(0.5));
                });
        page.typeWith(Keys.CONTROL, "z");

        int answers = labels().size();
        WebElement map = page.element("map");
        page.actions()
                .moveToElement(map, -map.getSize().getWidth() / 2 + 2, -115)
                .clickAndHold()
                .moveToElement(map, 0, 115)
                .release()
                .perform();
        page.settle();
        int points = Integer.parseInt(page.text("title").replaceFirst(" points on the map.*", ""));
        page.type("0");
        assertThat(labels()).hasSize(answers + points);
        page.typeWith(Keys.CONTROL, "z");
    }

    /** Both tabs show the same question. The second answers it, and the first can neither override nor undo that. */
    private void useTwoTabs(LabelBrowser page) throws IOException {
        page.type(Keys.ESCAPE);
        String own = page.driver.getWindowHandle();
        page.driver.switchTo().newWindow(WindowType.TAB);
        page.open(first);
        page.type(Keys.ESCAPE);
        page.type("theirs", Keys.ENTER);
        page.driver.close();
        page.driver.switchTo().window(own);
        page.type("1");
        assertThat(page.text("error")).contains("another tab");
        page.typeWith(Keys.CONTROL, "z");
        assertThat(labels()).hasSize(7).endsWith("theirs");
        page.typeWith(Keys.CONTROL, "y");
        rename(
                page,
                "theirs",
                WaveSessions.classAt(Double.parseDouble(rows(table).get(6)[1])));
    }

    private void train(LabelBrowser page) throws IOException {
        for (int moment = 1; moment < 10; moment++) {
            page.type(".");
            page.element("name").sendKeys(truth(page), Keys.ENTER);
            page.settle();
        }
        page.element("train").click();
        LabelBrowser.await(() -> !page.text("phase").isEmpty());
        page.open(second);
        page.type(Keys.ESCAPE);
        page.type(Keys.ENTER);
        assertThat(labels()).hasSize(9);
        LabelBrowser.await(() -> page.text("phase").matches("The model is trained|Training failed"));
        assertThat(page.text("score")).as(page.text("step")).contains("of the recorded time", "by 10 random moments");
        assertThat(request(second, "GET " + second.getPath() + "run/report.html", "Host: localhost", ""))
                .contains("Cross-validated scores");
        assertThat(Saga.defaults()
                        .quiet()
                        .load(home.resolve("run/model.safetensors"))
                        .classes())
                .containsExactlyInAnyOrderElementsOf(WaveSessions.CLASSES);
        assertThat(
                        page.driver.executeScript(
                                "return performance.getEntriesByType('resource').every(one => one.name.startsWith(location.href))"))
                .isEqualTo(true);
    }

    /** The run's folder is taken by now, and the command has no {@code --overwrite}. */
    private void restart(LabelBrowser page) throws Exception {
        String classes = keysAndColours(page);
        String saved = Files.readString(table);
        COMMANDS.get(1).destroyForcibly().waitFor();
        second = address(start());
        page.open(second);
        assertThat(keysAndColours(page)).isEqualTo(classes);
        page.typeWith(Keys.CONTROL, "z");
        assertThat(labels()).hasSize(8);
        page.typeWith(Keys.CONTROL, "y");
        assertThat(table).hasContent(saved);
    }

    private static String keysAndColours(LabelBrowser page) {
        return String.valueOf(page.element("classes").getDomProperty("innerHTML"))
                .replaceAll(" class=\"\\w*\"", "");
    }
}
