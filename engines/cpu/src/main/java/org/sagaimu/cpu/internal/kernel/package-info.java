/** The arithmetic of the CPU engine. The incubating Vector API is used in this package and nowhere else. */
package org.sagaimu.cpu.internal.kernel;
