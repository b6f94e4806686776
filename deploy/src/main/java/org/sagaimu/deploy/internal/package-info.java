/** Models for phones and microcontrollers. */
package org.sagaimu.deploy.internal;
