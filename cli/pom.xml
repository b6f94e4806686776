<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.sagaimu</groupId>
    <artifactId>saga-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>saga</artifactId>
  <description>The saga command. A project that depends on it gets all of Saga.</description>

  <properties>
    <!-- Only the numeric code goes to the optimizing compiler. Its queue would otherwise hold over a thousand methods, and the
         Vector API kernels are many times slower while they wait there. -->
    <test.directives>-XX:+UnlockDiagnosticVMOptions -XX:-DisplayVMOutput -XX:CompilerDirectivesFile=../config/test-jit.json</test.directives>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.sagaimu</groupId>
      <artifactId>saga-experiments</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- The command has this, ND4J and ONNX Runtime. A project that depends on Saga adds them only if it wants them. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>${slf4j.version}</version>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
      <version>1.6.30</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>saga</finalName>
  </build>

  <profiles>
    <profile>
      <id>quick</id>
      <activation>
        <property>
          <name>quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-dependency-plugin</artifactId>
            <version>3.8.1</version>
            <executions>
              <execution>
                <id>launcher-classpath</id>
                <phase>package</phase>
                <goals>
                  <goal>build-classpath</goal>
                </goals>
                <configuration>
                  <includeScope>runtime</includeScope>
                  <outputFile>${project.build.directory}/classpath</outputFile>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- A -Dquick build makes no test jar, so it must not ask for one. -->
    <profile>
      <id>shared-clips</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.sagaimu</groupId>
          <artifactId>saga-readers</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.sagaimu</groupId>
          <artifactId>saga-deploy</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
    <!-- These two are most of the download, so the launcher builds with -Dno.nd4j and -Dno.onnx until a command needs them. -->
    <profile>
      <id>nd4j</id>
      <activation>
        <property>
          <name>!no.nd4j</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.sagaimu</groupId>
          <artifactId>saga-engine-nd4j</artifactId>
          <version>${project.version}</version>
          <optional>true</optional>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>onnx-runtime</id>
      <activation>
        <property>
          <name>!no.onnx</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>com.microsoft.onnxruntime</groupId>
          <artifactId>onnxruntime</artifactId>
          <scope>runtime</scope>
          <optional>true</optional>
        </dependency>
      </dependencies>
    </profile>
    <!-- A build that skips the tests does not download their libraries. -->
    <profile>
      <id>browser-tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.seleniumhq.selenium</groupId>
          <artifactId>selenium-chrome-driver</artifactId>
          <version>4.38.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
