// @peculiar/x509 needs this to run first. Through a module of ours, it does so in whichever chunk the two land.
import 'reflect-metadata';
