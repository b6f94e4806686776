<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.sagaimu</groupId>
    <artifactId>saga-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>saga-deploy</artifactId>
  <description>ONNX, fixed point and C.</description>

  <dependencies>
    <dependency>
      <groupId>org.sagaimu</groupId>
      <artifactId>saga-downstream</artifactId>
      <version>${project.version}</version>
    </dependency>
    <!-- For the classes of ONNX's protocol buffers. -->
    <dependency>
      <groupId>org.tribuo</groupId>
      <artifactId>tribuo-util-onnx</artifactId>
      <version>4.3.2</version>
    </dependency>
    <dependency>
      <groupId>org.sagaimu</groupId>
      <artifactId>saga-engine-cpu</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sagaimu</groupId>
      <artifactId>saga-readers</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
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
      </dependencies>
      <!-- The command's tests build and run exports with this module's toolchain. -->
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-jar-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>test-jar</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- The launcher builds with -Dno.onnx until a command needs ONNX Runtime. -->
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
          <optional>true</optional>
        </dependency>
      </dependencies>
    </profile>
    <!-- Without ONNX Runtime, its one user cannot be compiled. -->
    <profile>
      <id>no-onnx-runtime</id>
      <activation>
        <property>
          <name>no.onnx</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <excludes>
                <exclude>**/OrtBinding.java</exclude>
              </excludes>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
