package org.sagaimu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;

/** The command runs in a process of its own, and serves its page on the loopback address. */
@Timeout(300)
class LabelPageTest {
    @TempDir
    Path home;

    private Process command;
    private URI address;
    private Path table;

    @BeforeEach
    void serve() throws IOException {
        table = home.resolve("labels.csv");
        Path data = WaveSessions.write(home.resolve("data"), 4);
        command = Cli.process(
                        List.of("--add-modules=jdk.incubator.vector"),
                        "label",
                        data,
                        WaveSessions.SHORT,
                        "--labels",
                        table,
                        "--out",
                        home.resolve("run"))
                .redirectError(home.resolve("log").toFile())
                .start();
        String line = command.inputReader().readLine();
        assertThat(line).as(Files.readString(home.resolve("log"))).startsWith("Open http://127.0.0.1:");
        address = URI.create(line.substring("Open ".length()));
    }

    @AfterEach
    void stop() throws InterruptedException {
        command.destroyForcibly().waitFor();
    }

    /** Sends one request to the command's own port, with headers that an HTTP client would not let a test choose. */
    private String request(String line, String headers, String body) throws IOException {
        try (Socket socket = new Socket(address.getHost(), address.getPort())) {
            socket.getOutputStream()
                    .write((line + " HTTP/1.1\r\n" + headers + "\r\nConnection: close\r\nContent-Length: "
                                    + body.length() + "\r\n\r\n" + body)
                            .getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    void onlyThePageItselfIsServedAndAKillLosesNoAnswer() throws Exception {
        String host = "Host: " + address.getAuthority();
        String state = request("GET " + address.getPath() + "state", host, "");
        JsonNode question =
                new ObjectMapper().readTree(state.substring(state.indexOf('{'))).get("question");
        String answer = "{\"window\":%s,\"start_s\":%s,\"end_s\":%s,\"label\":\"=1+1\"}"
                .formatted(question.get("window"), question.get("start_s"), question.get("end_s"));
        String post = "POST " + address.getPath() + "answer";
        assertThat(request("POST /" + "0".repeat(32) + "/answer", host, answer)).startsWith("HTTP/1.1 403");
        assertThat(request(post, "Host: other.invalid:" + address.getPort(), answer))
                .startsWith("HTTP/1.1 403");
        assertThat(request(post, host + "\r\nOrigin: http://other.invalid", answer))
                .startsWith("HTTP/1.1 403");
        assertThat(request(post, host, "{")).startsWith("HTTP/1.1 400");
        assertThat(table).doesNotExist();
        assertThat(request(post, host, answer)).startsWith("HTTP/1.1 200").contains("\"can_train\" : false");
        assertThat(request(post, host, answer)).contains("answered already");
        command.destroyForcibly().waitFor();
        assertThat(table).content().hasLineCount(2).endsWith(",'=1+1\n");
    }

    @Test
    void keysClicksAndDraggingLeadToATrainedModel() throws Exception {
        Optional<Path> driver = Chromium.find("chromedriver");
        assumeTrue(
                driver.isPresent() && Chromium.find("chromium").isPresent(),
                "needs chromium and chromedriver on the PATH");
        ChromeDriver browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(driver.get().toFile())
                        .build(),
                new ChromeOptions()
                        .setBinary(Chromium.find("chromium").get().toFile())
                        .addArguments(Chromium.flags(home))
                        .addArguments("--window-size=1300,900"));
        try {
            browser.get(address.toString());
            await(() -> !asked(browser).isEmpty());
            label(browser);
            assertThat(browser.findElements(By.tagName("b"))).isEmpty();
            assertThat(browser.findElement(By.id("classes")).getText()).contains("<b>still</b>");
            assertThat(
                            browser.executeScript(
                                    "return performance.getEntriesByType('resource').every(one => one.name.startsWith(location.href))"))
                    .isEqualTo(true);
            await(() -> (Long)
                            browser.executeScript(
                                    "const map = document.getElementById('map'); return new Set(new Uint32Array(map.getContext('2d').getImageData(0, 0, map.width, map.height).data.buffer).filter(pixel => [0xffb27200, 0xff005ed5].includes(pixel))).size")
                    == 2);
            browser.findElement(By.id("train")).click();
            await(() -> browser.findElement(By.id("summary")).getText().contains("Trained on"));
        } finally {
            browser.quit();
        }
        assertThat(command.waitFor()).isZero();
        assertThat(Saga.defaults()
                        .quiet()
                        .load(home.resolve("run/model.safetensors"))
                        .classes())
                .containsExactlyInAnyOrderElementsOf(WaveSessions.CLASSES);
    }

    private void label(ChromeDriver browser) throws Exception {
        String first = asked(browser);
        act(browser, () -> press(browser, "x"));
        assertThat(table).content().endsWith(",none of these\n");
        act(browser, () -> press(browser, "u"));
        assertThat(table).content().hasLineCount(1);
        act(browser, () -> browser.findElement(By.id("skip")).click());
        act(browser, () -> browser.findElement(By.id("undo")).click());
        assertThat(asked(browser)).isEqualTo(first);
        WebElement end = browser.findElement(By.cssSelector(".handle.end_s"));
        new Actions(browser).dragAndDropBy(end, -25, 0).perform();
        List<String> classes = new ArrayList<>();
        for (int question = 0; question < 8; question++) {
            String name = WaveSessions.classAt(WaveSessions.START_S + 2 * (Integer.parseInt(asked(browser)) % 80) + 1);
            int key = classes.indexOf(name) + 1;
            act(browser, () -> press(browser, key == 0 ? "n" + name + Keys.ENTER : Integer.toString(key)));
            if (key == 0) {
                classes.add(name);
            }
        }
        act(browser, () -> press(browser, Keys.ENTER.toString()));
        List<String[]> rows = Files.readAllLines(table).stream()
                .skip(1)
                .map(line -> line.split(","))
                .toList();
        assertThat(rows)
                .hasSize(9)
                .allMatch(row -> row[4].equals(WaveSessions.classAt(Double.parseDouble(row[1]) + 1)));
        assertThat(Double.parseDouble(rows.get(0)[2]) - Double.parseDouble(rows.get(0)[1]))
                .isBetween(1.0, 1.9);
    }

    private static void press(ChromeDriver browser, String keys) {
        new Actions(browser).sendKeys(keys).perform();
    }

    private static String asked(ChromeDriver browser) {
        return Objects.requireNonNullElse(
                browser.findElement(By.tagName("body")).getDomAttribute("data-window"), "");
    }

    /** Does something, and waits for the next question. */
    private static void act(ChromeDriver browser, Runnable action) throws InterruptedException {
        String before = asked(browser);
        action.run();
        await(() -> {
            assertThat(browser.findElement(By.id("error")).getText()).isEmpty();
            return !asked(browser).equals(before);
        });
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(30);
        }
    }
}
