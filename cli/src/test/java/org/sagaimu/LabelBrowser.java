package org.sagaimu;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.ImmutableCapabilities;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.remote.RemoteWebDriver;

/** The labelling page in headless Chromium, or in Firefox if {@code SAGA_TEST_BROWSER} says so. */
final class LabelBrowser implements AutoCloseable {
    final RemoteWebDriver driver;
    private Optional<Process> gecko = Optional.empty();

    LabelBrowser(Path home) throws Exception {
        driver = "firefox".equals(System.getenv("SAGA_TEST_BROWSER")) ? firefox() : Chromium.start(home);
        driver.manage().window().setSize(new Dimension(1300, 1000));
    }

    private RemoteWebDriver firefox() throws Exception {
        gecko = Optional.of(new ProcessBuilder("geckodriver", "--port", "0")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start());
        String listening = gecko.get().inputReader().readLine();
        return new RemoteWebDriver(
                URI.create("http://" + listening.substring(listening.indexOf("127.0.0.1")))
                        .toURL(),
                new ImmutableCapabilities(
                        "moz:firefoxOptions",
                        Map.of("args", List.of("-headless"), "prefs", Map.of("network.dns.disabled", true))),
                false);
    }

    void open(URI address) {
        driver.get(address.toString());
        settle();
    }

    WebElement element(String id) {
        return driver.findElement(By.id(id));
    }

    String text(String id) {
        return String.valueOf(element(id).getDomProperty("textContent"));
    }

    /** The selection's kind, recording, start or end. */
    String selected(String part) {
        return String.valueOf(element("question").getDomAttribute("data-" + part));
    }

    double selectedS(String end) {
        return Double.parseDouble(selected(end));
    }

    Actions actions() {
        return new Actions(driver, Duration.ZERO);
    }

    /** Types, and waits for whatever that has started. */
    void type(CharSequence... keys) {
        actions().sendKeys(keys).perform();
        settle();
    }

    void typeWith(Keys modifier, CharSequence keys) {
        actions().keyDown(modifier).sendKeys(keys).keyUp(modifier).perform();
        settle();
    }

    void settle() {
        await(() -> "false".equals(element("question").getDomAttribute("aria-busy")));
    }

    /** The test's own timeout ends a wait that is in vain. */
    static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            try {
                Thread.sleep(20);
            } catch (InterruptedException e) {
                throw new AssertionError("the page never got there", e);
            }
        }
    }

    @Override
    public void close() {
        driver.quit();
        gecko.ifPresent(Process::destroy);
    }
}
