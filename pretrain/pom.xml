<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.sagaimu</groupId>
    <artifactId>saga-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>saga-pretrain</artifactId>
  <description>Backbones and self-supervised objectives.</description>

  <dependencies>
    <dependency>
      <groupId>org.sagaimu</groupId>
      <artifactId>saga-nn</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.sagaimu</groupId>
      <artifactId>saga-masking</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.sagaimu</groupId>
      <artifactId>saga-readers</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
