package org.sagaimu.readers.internal.fetch;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sagaimu.data.BadInputException;

/** The proxy that the usual environment variables name. Without one, Java's own settings apply. */
public record Proxies(Map<String, String> environment) {
    HttpURLConnection connect(URI address) throws IOException {
        String named = variable(address.getScheme() + "_proxy");
        if (named.isEmpty() || isExempt(address.getHost())) {
            return (HttpURLConnection) address.toURL().openConnection();
        }
        Matcher proxy = Pattern.compile("(?:http://)?([\\w.-]+)(?::([1-5]?\\d{1,4}|6[0-4]\\d{3}))?/?")
                .matcher(named);
        if (!proxy.matches()) {
            throw new BadInputException(
                    address.getScheme() + "_proxy",
                    "this is not a proxy of the form http://HOST:PORT",
                    "Correct it; a proxy that needs a password is not supported");
        }
        int port = proxy.group(2) == null ? 80 : Integer.parseInt(proxy.group(2));
        return (HttpURLConnection) address.toURL()
                .openConnection(new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(proxy.group(1), port)));
    }

    private boolean isExempt(String host) {
        return Arrays.stream(variable("no_proxy").split("[,\\s]+"))
                .anyMatch(name -> name.equals("*") || ("." + host).endsWith(name.startsWith(".") ? name : "." + name));
    }

    private String variable(String name) {
        return environment
                .getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""))
                .strip();
    }
}
