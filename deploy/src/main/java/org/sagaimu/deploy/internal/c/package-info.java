/** Writes networks as C99 for microcontrollers. */
package org.sagaimu.deploy.internal.c;
